import fc from 'fast-check';
import { parseNodes } from '../../dist/hosts/nodes/nodes-file.js';

test('a nodes file reads the same however it is spaced and commented', () => {
  const name = fc.stringMatching(/^[a-z][a-z0-9-]{0,5}$/);
  const nodes = fc.uniqueArray(fc.record({ name, packages: fc.array(name, { maxLength: 3 }) }), {
    selector: (node) => node.name,
  });
  fc.assert(
    fc.property(
      nodes,
      fc.constantFrom(' ', '\t  '),
      fc.constantFrom('', ' # node x', '\n; install y\n'),
      (wanted, gap, comment) => {
        const text = wanted
          .map(
            (node) =>
              `node${gap}${node.name}${comment}\n${node.packages.map((each) => `${gap}install${gap}${each}\n`).join('')}`,
          )
          .join('');
        expect(parseNodes(text, 'nodes', {}, () => {})).toEqual(wanted);
      },
    ),
  );
  for (const [text, pattern] of [
    ['node a\ninstal b', /line 2: unknown directive/],
    ['install b', /before any node/],
    ['node a\ninstall $X', /X is not set/],
    ['node a\nnode a', /already/],
  ]) {
    expect(() => parseNodes(text, 'nodes', {}, () => {})).toThrow(pattern);
  }
});

test('the directives and synonyms of a real nodes file are honoured or warned of', () => {
  const warnings = [];
  const text =
    'run first\nkeep no\nvm a\nrepo ${CHANNEL_X}\nuninstall old\ninstall ${PROJECT_NAME}-tests sed\nnovelty 1';
  expect(parseNodes(text, 'nodes', {}, (warning) => warnings.push(warning))).toEqual([
    { name: 'a', packages: ['sed'] },
  ]);
  expect(warnings.map((warning) => /line (\d)/.exec(warning)[1])).toEqual(['1', '2', '4', '5', '6', '7']);
});
