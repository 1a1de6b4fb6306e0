import { machine } from 'node:os';
import { verdicts } from '../support/journal.js';
import { burette, exists, expectError, lines, run, write, writeAll } from '../support/sandbox.js';
import { listed, namesListed, tree } from '../support/trees.js';

test('null clears an inherited key', () => {
  tree({ 'main.fmf': 'test: "true"\nrequire: [absent]\n/plain: {require: null}\n/no-test: {test: null}\n' });
  expect([burette(['run']).status, verdicts()]).toEqual([0, { '/plain': 'PASS' }]);
});

test('a nested tree does not run with the outer one, but trees beside each other do', () => {
  writeAll({
    'a/.fmf/version': '1',
    'a/good.fmf': 'test: "true"',
    'b/.fmf/version': '1',
    'b/other.fmf': 'test: "true"',
  });
  writeAll({ 'a/samples/.fmf/version': '1', 'a/samples/main.fmf': 'test: touch ran', 'a/samples/x/test.sh': 'false' });
  burette(['run']);
  expect([verdicts(), exists('a/samples/ran')]).toEqual([{ '/good': 'PASS', '/other': 'PASS' }, false]);
});

test('a file and its folder are one node, however it is asked for', () => {
  tree({
    'main.fmf': '/group/keyed:',
    'group.fmf': 'test: test "$COLOUR" != red\nenvironment: {COLOUR: green}',
    'group/one/main.fmf': 'environment+: {COLOUR: red}',
    'groups.fmf': 'test: "true"',
  });
  burette(['run', 'group']);
  expect(verdicts()).toEqual({ '/group/keyed': 'PASS', '/group/one': 'FAIL' });
  expect(namesListed('group/one/main.fmf', 'groups.fmf', 'group')).toEqual(['/group/one', '/groups', '/group/keyed']);
  expect(namesListed('group.fmf')).toEqual(['/group/keyed', '/group/one']);
});

test('only the first link to a folder is followed, and none that leads back', () => {
  tree({ 'main.fmf': 'test: "true"', 'real/a.fmf': '' });
  run(['sh', '-c', 'ln -s real first; ln -s real second; ln -s . real/loop']);
  expect(namesListed()).toEqual(['/first/a', '/real/a']);
});

const bomb = Array.from({ length: 9 }, (_, at) => `k${at + 1}: &k${at + 1} [${Array(9).fill(`*k${at}`)}]`).join('\n');

test.each([
  ['test: [', /line 1: not valid YAML/],
  ['test: a\ntest: b', /line 2: not valid YAML: duplicated/],
  ['- a', /not a map of keys/],
  ['/: {inherits: false}', /'inherits' is no directive/],
  ['tag+: text', /its 'tag\+' cannot merge a text into a list/],
  ['tag~: /a/', /is not \/PATTERN\/REPLACEMENT\//],
  ['adjust: {when: distro is fedora}', /is not a condition/],
  ['adjust: enabled', /its 'adjust' is not a map/],
  ['result: xpass', /its 'result' must be one of/],
  ['framework: bats', /its 'framework' must be one of/],
  ['duration: soon', /not a duration/],
  ['require: {type: rpm}', /type must be library or file/],
  [`k0: &k0 a\n${bomb}`, /more values than the limit/],
  ['a: &a [*a]', /nests deeper than the limit/],
  [`${'/a'.repeat(60)}: {}`, /nests deeper than the limit/],
])('%j is an error of its own node only', (text, message) => {
  tree({ 'main.fmf': 'test: "true"\ntag: [a]', 'bad.fmf': text, 'good.fmf': '' });
  const result = burette(['list']);
  expectError(result, message);
  expect([result.stderr, lines(result.stdout).at(-1)]).toEqual([
    expect.stringContaining('bad.fmf: '),
    expect.stringMatching(/^.good +60m$/),
  ]);
});

test('a broken branch is an error of every test below it, even under a selection', () => {
  tree({ 'a/main.fmf': 'tag: [', 'a/one.fmf': 'test: "true"', 'b.fmf': 'test: "true"\ntier: 1' });
  expect([burette(['run', '--where', 'tier: 1']).status, verdicts()]).toEqual([2, { '/a/one': 'ERROR', '/b': 'PASS' }]);
});

test("the machine's own context is the default, and a skip names its rule", () => {
  tree({
    'a.fmf': `test: "true"\nadjust: {when: arch == ${machine()} and distro is defined, enabled: false, because: not here}`,
  });
  expect(burette(['list', '--explain']).stdout).toContain(
    `by the rule 'when: arch == ${machine()} and distro is defined' (not here)`,
  );
  expect(listed('--context', 'arch=other')[0].skip).toBeUndefined();
  expectError(burette(['list', '--context', 'arch']), /--context must be KEY=VALUE/);
});

test('--where sees adjusted data, and the tags of other tests', () => {
  tree({
    'main.fmf': 'test: "true"\n/a: {tier: 1}\n/b: {tier: 2, adjust: {when: x == y, tier: 1}}\n/c: {tag: slow, tier: 1}',
  });
  expect(namesListed('--where', 'tier: 1', '--where', 'tag: -slow', '--context', 'x=y')).toEqual(['/a', '/b']);
  expectError(burette(['list', '--where', 'tag: (']), /not a regular expression/);
});

test('describe shows what a test inherits, in its context', () => {
  tree({
    'main.fmf': 'require: [inherited]\nadjust: {when: distro == rhel, require+: [adjusted], enabled: false}',
    'a/main.fmf': 'test: ./test.sh',
  });
  write('a/test.sh', 'rlJournalStart\nrlJournalEnd\n');
  const { stdout } = burette(['describe', 'a/test.sh', '--context', 'distro=rhel-9']);
  expect(stdout).toMatch(/It is disabled by the rule.*Packages: `inherited`, `adjusted`/s);
});

describe('a Beaker Makefile', () => {
  const makefile = (...fields) =>
    `export TEST=/Core/$(PART)\nPART=x\nNAME=/Core/tool/Sanity/basic\n$(METADATA): Makefile\n\ttouch made\n${fields.map((field) => `\t@echo "${field}" >> $(METADATA)\n`).join('')}`;

  test('gives the name, the time, the requirements and the variables', () => {
    const fields = ['Name: $(NAME)', 'TestTime: 10m', 'Requires: sed, bash >= 4 -other', 'Environment: A=b c'];
    const libraries = ['RhtsRequires: library(own/greet) test(/Core/web/Library/http)'];
    writeAll({ 'tests/a/Makefile': makefile(...fields, ...libraries), 'tests/a/runtest.sh': ':' });
    expect(listed('--filter', '^a$')).toMatchObject([
      {
        name: '/Core/tool/Sanity/basic',
        timeout: 600,
        requires: ['sed', 'bash >= 4'],
        environment: { A: 'b c' },
        libraries: [
          { nick: 'own', name: '/greet' },
          { nick: 'web', name: '/http' },
        ],
      },
    ]);
    expect(exists('tests/a/made')).toBe(false);
  });

  test('changes nothing if it has no metadata, and is an error if that is wrong', () => {
    writeAll({ 'tests/a/Makefile': 'all:\n\techo "Name: x"', 'tests/a/runtest.sh': ':' });
    writeAll({ 'tests/b/Makefile': makefile('TestTime: soon'), 'tests/b/runtest.sh': ':' });
    expect(listed()).toMatchObject([{ name: 'a' }, { name: 'b', error: expect.stringContaining("Makefile: 'soon'") }]);
  });
});
