import fc from 'fast-check';
import { parseNodes } from '../../dist/hosts/nodes/nodes-file.js';
import { parseTestenv } from '../../dist/hosts/nodes/testenv.js';
import { formatTestenv } from '../../dist/hosts/nodes/write-testenv.js';
import { Testenv } from '../../dist/index.js';
import { printable } from '../../dist/io/text.js';
import { hostileText } from '../support/arbitraries.js';
import { suite, verdicts } from '../support/journal.js';
import { needs } from '../support/needs.js';
import { burette, expectError, lines, path, read, root, run, write } from '../support/sandbox.js';

describe('testenv', () => {
  const testenv = (words, options) => run([`${root}/bin/testenv.js`, ...words.split(' ')], options);
  beforeEach(() =>
    write(
      'testenv.xml',
      `<?xml version="1.0">\n<testenv name="n" context="c" parameters="p,q" workspace="/w" report="/r">
      <network name="fixed" subnet="192.0.2.0/24" subnet6="2001:db8::/64" gateway="192.0.2.1"/><network name="inside"/>
      <node name="a" target="ssh:198.51.100.7" external-ip="198.51.100.7" ip6="2001:db8::7">
        <interface name="eth0" internal-ip="192.0.2.7" external-ip="198.51.100.8" ip6="2001:db8::8" network="fixed"/><disk name="/dev/sdb" size="18G"/>
      </node><node name="b"/></testenv>`,
    ),
  );

  test.each(
    Object.entries({
      name: 'n',
      context: 'c',
      parameters: 'p,q',
      workspace: '/w',
      report: '/r',
      networks: 'fixed\ninside',
      nodes: 'a\nb',
      'network:subnet fixed': '192.0.2.0/24',
      'network:subnet6 fixed': '2001:db8::/64',
      'network:gateway fixed': '192.0.2.1',
      'network:gateway inside': 'N/A',
      'node:target a': 'ssh:198.51.100.7',
      'node:internal-ip a': '192.0.2.7',
      'node:external-ip a': '198.51.100.7',
      'node:ip6 a': '2001:db8::7',
      'interfaces a': 'eth0',
      'interface:internal-ip a eth0': '192.0.2.7',
      'interface:external-ip a eth0': '198.51.100.8',
      'interface:network a eth0': 'fixed',
      'interface:ip6 a eth0': '2001:db8::8',
      'interface:ip6 eth0 a': '2001:db8::8',
      'disks a': '/dev/sdb',
      'disk:size a /dev/sdb': '18G',
    }),
  )('%s, in both spellings', (selector, answer) => {
    expect([testenv(selector).stdout, testenv(selector.replace(':', ' ')).stdout]).toEqual([
      `${answer}\n`,
      `${answer}\n`,
    ]);
  });

  test('finds its file, has an API, and names what is wrong', () => {
    write('w/testenv.xml', '<testenv name="in the workspace"/>');
    const options = { env: { WORKSPACE: path('w') } };
    expect([testenv('name', options).stdout, testenv('-f testenv.xml name', options).stdout]).toEqual([
      'in the workspace\n',
      'n\n',
    ]);
    expect(testenv('name', { env: { WORKSPACE: path('of-jenkins') } }).stdout).toBe('n\n');
    expect([
      burette(['env', 'node:ip6', 'a']).stdout,
      new Testenv(path('testenv.xml')).interfaceExternalIp('a', 'eth0'),
    ]).toEqual(['2001:db8::7\n', '198.51.100.8']);
    expectError(testenv('node:ip6 c'), /testenv.xml: no node 'c'; there are: a, b/);
    expectError(testenv('node:ip6'), /usage: testenv node:ip6 NODE/);
    expectError(testenv('colour'), /no selector/);
    expectError(testenv('-f absent name'), /absent: no such file/);
  });

  test('what is written reads back', () => {
    fc.assert(
      fc.property(hostileText, (text) => {
        const tree = (name) => ({
          tag: 'testenv',
          attributes: { name },
          children: [{ tag: 'node', attributes: { name }, children: [] }],
        });
        expect(parseTestenv(formatTestenv(tree(text)))).toEqual(tree(printable(text)));
      }),
    );
  });
});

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

describe('mutexes', () => {
  const pair = (a, b, ...flags) => {
    suite({ a: [a, ''], b: [b, "PARALLEL_WITH = 'a'"] });
    burette(['run', ...flags]);
    return Object.values(verdicts()).join(' ');
  };
  const python = needs('python3');

  python('one holder at a time, even when only one partner is asked for', () => {
    const rounds =
      'set -e; for i in 1 2 3; do mutex_lock m; echo in >>~/log; sleep 0.05; echo out >>~/log; mutex_unlock m; done';
    expect(
      pair(`sleep 0.2; echo made >~/log; mutex_create m; ${rounds}`, `mutex_unlock m; ${rounds}`, '--filter', 'b'),
    ).toBe('PASS PASS');
    expect(lines(read('log')).join(' ')).toBe(`made${' in out'.repeat(6)}`);
  });

  python.each([
    [
      'a partner that has died',
      'kill -KILL $$',
      'mutex_lock m',
      'ERROR FAIL',
      /partner 'a' has ended without creating it/,
    ],
    [
      'a holder that has ended',
      'mutex_create m; mutex_lock m; mutex_create go',
      'mutex_lock go; mutex_lock m',
      'PASS FAIL',
      /its holder 'a' has ended/,
    ],
    [
      'its timeout',
      'mutex_lock done',
      'mutex_lock m 1; status=$?; mutex_create done; exit $status',
      'PASS FAIL',
      /timed out after 1 seconds/,
    ],
  ])('a wait fails for %s', (_, a, b, expected, pattern) => {
    expect(pair(a, b)).toBe(expected);
    expect(read('results/tests/b/output.txt')).toMatch(pattern);
  });

  test('outside a group they fail at once', () => {
    suite({ t: 'mutex_lock m' });
    expect(burette(['run']).stdout).toContain('in no PARALLEL_WITH group');
  });
});
