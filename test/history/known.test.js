import fc from 'fast-check';
import { readKnown } from '../../dist/history/known.js';
import { singleLine } from '../../dist/io/text.js';
import { hostileText } from '../support/arbitraries.js';
import { libraryTest, suite, verdicts } from '../support/journal.js';
import { needs } from '../support/needs.js';
import { burette, exists, expectError, lines, path, read, write } from '../support/sandbox.js';
import { tree } from '../support/trees.js';
import { junitCases, outcomes } from '../support/xml.js';

const link = 'https://bugs.example.org/1?a=b&c=d';
const know = (...entries) =>
  write('known.yaml', JSON.stringify(entries.map((entry) => ({ test: '.', link, ...entry }))));
const accepting = (...flags) => burette(['run', '--known', 'known.yaml', '--accept-known', ...flags]);

test.each([
  ['an assert', libraryTest('rlFail "disk is full"'), 'disk is', 1],
  ['a reported result', 'tmt-report-result part FAIL', '.', 1],
  ['a test that broke off', libraryTest('exit 0'), 'did not finish|stopped', 2],
])('%s that is known has its link in every report, and stays a failure', (_, script, message, status) => {
  suite({ t: script });
  know({ message, reason: 'A small disk', until: '2999-01-01' });
  burette(['run', '--results', 'plain']);
  const known = burette(['run', '--known', 'known.yaml', '--history', 'h']);
  expect([known.status, known.stdout]).toEqual([
    status,
    expect.stringContaining(`known: ${link} (A small disk; until 2999-01-01)`),
  ]);
  const has = (args) => [args, burette(args).stdout.replaceAll('&amp;', '&').includes(link)];
  const commands = [
    ...['junit', 'tap', 'json', 'html', 'xml', 'text', 'markdown', 'github'].map((format) => [
      'convert',
      'plain',
      '--known',
      'known.yaml',
      '--to',
      format,
    ]),
    ...['text', 'html', 'json', 'markdown'].map((format) => ['history', 'h', '--known', 'known.yaml', '--to', format]),
    ['print', 'plain', '--failures', '--known', 'known.yaml'],
    ['print', 'results'],
  ];
  expect(commands.map(has)).toEqual(commands.map((args) => [args, true]));
  expect(outcomes(read('results/junit.xml')).join()).toMatch(/failure|error/);
});

test('--accept-known spares the exit status and skips in JUnit, but the journal and the gate see the failure', () => {
  suite({ a: libraryTest('rlPass fine; rlPhaseEnd; rlPhaseStartTest Second; rlFail "disk is full"'), b: 'true' });
  know({ test: '^a$', message: 'full' });
  const { status, stdout } = accepting('--fail-fast');
  expect([status, stdout, verdicts()]).toEqual([
    0,
    expect.stringContaining('Failing: 1 accepted as known'),
    { a: 'FAIL', b: 'PASS' },
  ]);
  expect(junitCases(read('results/junit.xml'))[1]).toMatchObject({
    outcome: 'skipped',
    message: `Known failure: ${link}`,
  });
  expect(verdicts('results/junit.xml')).toEqual({ a: 'FAIL', b: 'PASS' });
  expect(outcomes(burette(['convert', 'results', '--to', 'junit']).stdout)).toContain('Second: failure');

  const rules = 'rules: [!PassingTestCaseRule {test_case_name: a}]';
  write(
    'policy.yaml',
    `--- !Policy\nid: p\nproduct_versions: ['*']\ndecision_context: c\nsubject_type: koji_build\n${rules}`,
  );
  const gate = ['gate', '--policy', 'policy.yaml', '--context', 'c', '--product-version', 'v', '--subject', 'x-1-1'];
  expect(['results', 'results/junit.xml'].map((input) => burette([...gate, input]).status)).toEqual([1, 1]);
});

test.each([
  ['another assert fails too', 'rlFail "disk is full"; rlFail other', {}],
  ['it also breaks off', 'rlFail "disk is full"; exit 0', {}],
  ['the entry has expired', 'rlFail "disk is full"', { until: '2020-01-01' }],
  ['the entry is for another test', 'rlFail "disk is full"', { test: 'other' }],
  ['it aborts the run', 'rlFail "disk is full"; tmt-abort', { message: '.' }],
])('a test is not accepted if %s', (_, body, entry) => {
  suite({ t: libraryTest(body) });
  know({ message: '^disk is full$', ...entry });
  expect(accepting().status).not.toBe(0);
  expect(outcomes(read('results/junit.xml')).join()).not.toContain('skipped');
});

test.each([
  ['disk is full', 'rlFail "disk is full"; exit 0'],
  ['^.*disk', 'rlFail "disk is full"; kill -9 $$'],
  ['disk is full', 'rlPass "disk is full"; exit 0'],
  ['sleep', 'rlRun "sleep 300"'],
  ['Test', 'exit 0'],
])('the entry %s does not cover a test that breaks off in `%s`', (message, body) => {
  suite({ t: libraryTest(body) });
  know({ message });
  expect(accepting('--timeout', '3s').status).toBe(2);
  for (const input of ['results', 'results/junit.xml']) {
    const { stdout } = burette(['convert', input, '--to', 'junit', '--known', 'known.yaml', '--accept-known']);
    expect(junitCases(stdout).at(-1).outcome).toBe('error');
  }
});

test.each([
  ['for n in $((1 / 0)); do rlFail new; done', 'The shell gave up a command of the test'],
  ['bash -c "rlAssertExists /absent"', 'An assert or a report never ran'],
])('a known failure does not excuse the checks that `%s` loses', (body, doubt) => {
  suite({ t: libraryTest(`rlFail "disk is full"\n${body}\n:`) });
  know({ message: 'full' });
  const warning = `t is not accepted, although its failures are known. ${doubt}`;
  const { status, stderr } = accepting();
  expect([status, stderr, verdicts()]).toEqual([1, expect.stringContaining(warning), { t: 'FAIL' }]);
  for (const input of ['results', 'results/junit.xml', 'results/tests/t/journal.xml']) {
    const { stdout } = burette(['convert', input, '--to', 'junit', '--known', 'known.yaml', '--accept-known']);
    expect([input, outcomes(stdout)]).toEqual([input, ['Test: failure']]);
  }
});

test('nor does a failure that fmf expects', () => {
  const expected = (name, body) => ({
    [`${name}/main.fmf`]: 'framework: beakerlib\ntest: ./test.sh\nresult: xfail',
    [`${name}/test.sh`]: libraryTest(`rlFail "disk is full"\n${body}\n:`),
  });
  tree({ ...expected('sound', ':'), ...expected('torn', 'for n in $((1 / 0)); do rlFail new; done') });
  expect([burette(['run']).status, verdicts()]).toEqual([2, { '/sound': 'PASS', '/torn': 'ERROR' }]);
});

test('an entry that names the cause of a break may also name its place', () => {
  suite({ t: libraryTest('rlPass mounted; exit 0') });
  const statusWith = (message) => {
    know({ message });
    return accepting().status;
  };
  expect(['did not finish', 'did not finish.*mounted', 'did not finish.*other'].map(statusWith)).toEqual([0, 0, 2]);
});

test('a preparation that keeps the tests from running is not accepted', () => {
  tree({
    't.fmf': 'test: "true"',
    'plan.fmf': 'discover: {how: fmf}\nexecute: {how: tmt}\nprepare: {script: "false"}',
  });
  know({ message: '.' });
  expect(accepting('--plan', 'plan').status).toBe(2);
});

needs('python3')('a known failure of a FATAL test does not hide the tests after it', () => {
  suite({ a: ['false', 'FATAL = True'], b: 'false' });
  know({ test: '^a$', message: '.' });
  expect([accepting().status, verdicts()]).toEqual([1, { a: 'FAIL', b: 'FAIL' }]);
});

test('an entry that has expired or matches nothing is named, and only http and https become links', () => {
  suite({ t: libraryTest('rlFail one; rlFail two') });
  know(
    { message: 'one', link: 'javascript:alert(1)' },
    { message: 'two', until: '2020-01-01' },
    { message: 'three', link: 'BUG-3' },
  );
  expect(lines(burette(['run', '--known', 'known.yaml']).stderr).slice(1)).toEqual([
    `burette: warning: known.yaml: entry 2 (${link}) expired on 2020-01-01`,
    'burette: warning: known.yaml: entry 3 (BUG-3) matches no failure',
  ]);
  expect(read('results/report.html').match(/href="[a-z]+:[^,"]*"/g)).toEqual([`href="${link.replace('&', '&amp;')}"`]);
  expect(burette(['convert', 'results', '--to', 'markdown']).stdout).toContain('Known: `javascript:alert(1)`');
});

test.each([
  ['test: a', /it must be a list/],
  ['- {test: a, link: b}', /entry 1.message must be a string/],
  ['- {test: a, message: "", link: b}', /entry 1.message is empty/],
  ['- {test: "(", message: a, link: b}', /entry 1.test: Invalid regular expression/],
  ['- {test: a, message: a, link: b, untill: 2020-01-01}', /unknown key 'untill'/],
  ['- {test: a, message: a, link: b, until: 2027-02-30}', /until must be a day/],
  ['- {test: a, message: a, link: b, until: soon}', /until must be a day/],
  ['- [', /not valid YAML/],
])('the file %j is refused before any test runs', (text, pattern) => {
  suite({ t: 'touch "$HOME/ran"' });
  write('known.yaml', text);
  expectError(accepting(), new RegExp(`known.yaml: .*${pattern.source}`));
  expect(exists('ran')).toBe(false);
});

test('a file with only comments has no entry, and any reason reads back', () => {
  expect(readKnown(write('known.yaml', '# All are fixed.\n'))).toEqual([]);
  fc.assert(
    fc.property(hostileText, (text) => {
      const reason = singleLine(`a${text}z`);
      know({ message: 404, reason });
      expect(readKnown(path('known.yaml'))).toMatchObject([{ message: /404/, known: { link, reason } }]);
    }),
  );
});
