import { cpSync, rmSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { hostileText } from '../support/arbitraries.js';
import { cases, entriesOf, journal, logged } from '../support/journal.js';
import { needs } from '../support/needs.js';
import { exists, inPhase, lines, path, read, results, root, run, script, verdict, write } from '../support/sandbox.js';
import { outcomes, parseXml } from '../support/xml.js';

const facts = () => Object.fromEntries(journal().facts.map(({ name, value }) => [name, value]));

describe('the header', () => {
  needs('debian')('is right on Debian', () => {
    inPhase(':', { env: { TEST: '/suite/bash/Sanity/x' } });
    const ask = (command) => run(['bash', '-c', command]).stdout.trim();
    expect(facts()).toMatchObject({
      package: 'bash',
      pkgdetails: ask("dpkg-query -W -f 'bash-${Version}.${Architecture}' bash"),
      release: ask('. /etc/os-release; echo "$PRETTY_NAME"'),
      arch: ask('uname -m'),
    });
    expect(read('journal/journal.txt')).toMatch(/Test finished : \d{4}-.* UTC *\n {4}Test duration : \d+ seconds/);
  });

  test('takes the name from metadata.yaml, and tells of a missing package', () => {
    write('journal/metadata.yaml', 'summary: x\r\nrequire:\r\n  name: no\r\nname: "/a/b: c"\r\n');
    inPhase(':', { env: { PACKAGE: 'no-such-package' } });
    expect([journal().name, facts().pkgnotinstalled]).toEqual(['/a/b: c', 'no-such-package']);
  });

  test('reads os-release as bash would, without running it', () => {
    const values = fc.sample(hostileText, 60);
    values.forEach((value, index) =>
      write(`os${index}`, `# it's a comment\nNAME='x y'\nPRETTY_NAME="${value.replace(/["$`\\]/g, '\\$&')}"\nID=z\n`),
    );
    const { stdout } = script(
      `for i in {0..59}; do BEAKERLIB_OS_RELEASE=os$i _burette_os_release PRETTY_NAME value; printf '%s\\0' "$value"; done`,
    );
    expect(stdout.split('\0').slice(0, -1)).toEqual(values);
    expect(exists('pwned')).toBe(false);
  });
});

test('with no BEAKERLIB_DIR the directory is a new one, or named after TESTID', () => {
  const where = (env) =>
    script('__INTERNAL_PERSISTENT_TMP=$PWD; rlJournalStart; printenv BEAKERLIB_DIR', {
      env: { BEAKERLIB_DIR: '', ...env },
    }).stdout.trim();
  expect(where({ TESTID: '42' })).toBe(path('beakerlib-42'));
  expect(where({})).toMatch(/\/beakerlib-\w{7}$/);
});

test('TestResults can be sourced whatever the directory is called', () => {
  const name = path('a b$(touch pwned)\'"');
  const { stdout } = script(
    'rlJournalStart; rlJournalEnd; . "$BEAKERLIB_DIR/TestResults"; echo "$TESTRESULT_BEAKERLIB_DIR"',
    { env: { BEAKERLIB_DIR: name } },
  );
  expect([stdout, exists('pwned')]).toEqual([`${name}\n`, false]);
});

test('an EXIT trap may start the journal again and finish it', () => {
  script(
    `trap 'rlJournalStart; rlPhaseStartCleanup; rlPass tidy; rlPhaseEnd; rlJournalEnd' EXIT; rlJournalStart; rlPhaseStartTest; rlFail a; exit`,
  );
  expect(results()).toMatchObject({ STATE: 'complete', RESULT_STRING: 'FAIL', PHASES_PASSED: '1' });
});

test('rlGetTestState stops at 255, and ECODE does not', () => {
  expect(
    inPhase('for i in {1..256}; do rlFail a; done; rlGetTestState; echo $? $ECODE; rlGetPhaseState; echo $? $ECODE')
      .stdout,
  ).toBe('255 256\n255 256\n');
});

test('rlLog expands \\n and \\t for the text lines alone, and takes a label', () => {
  inPhase(String.raw`rlLog 'a\tb\nc\cd'; rlLog x "" "" MINE`);
  expect(read('journal/journal.txt')).toContain(':: a\tb\nc\\cd\n:: [   MINE   ] :: [   LOG    ] :: x\n');
  expect(logged('LOG')[0]).toBe(String.raw`a\tb\nc\cd`);
});

test('a metric needs a number, and a name that is new in its phase', () => {
  const { stdout } = inPhase(
    'for a in "m 1" "m 2" "n fast" "n -1.5e3"; do rlLogMetricHigh $a; echo $?; done; rlPhaseEnd; rlPhaseStartTest; rlLogMetricLow m 3',
  );
  expect([lines(stdout), entriesOf('metric').map(({ value }) => value)]).toEqual([
    ['0', '1', '1', '0'],
    [1, -1500, 3],
  ]);
});

needs('script')('colour appears on a terminal, unless NO_COLOR is set, and never in a file', () => {
  write(
    't.sh',
    '. "$LIB"; rlJournalStart; rlPhaseStartTest; rlFail a; rlPhaseEnd; rlJournalEnd; echo TEXT; rlJournalPrintText',
  );
  const shown = (env) =>
    run(['script', '-qec', 'bash t.sh', '/dev/null'], { env: { BEAKERLIB_DIR: 'journal', TERM: 'xterm', ...env } })
      .stdout;
  for (const part of shown({}).split('TEXT')) expect(part).toContain('[   \x1b[1;31mFAIL\x1b[0m   ] :: a');
  expect(shown({ NO_COLOR: '1' }) + read('journal/journal.txt') + inPhase('rlFail b').stderr).not.toContain('\x1b');
});

describe('BEAKERLIB_JOURNAL', () => {
  test('0 omits journal.xml', () => {
    inPhase('rlPass a', { env: { BEAKERLIB_JOURNAL: '0' } });
    expect([exists('journal/journal.xml'), verdict()]).toEqual([false, 'PASS']);
  });

  test.each(['builtin', ''])('names a shipped template (processor: %s)', (processor) => {
    inPhase('rlFail a', { env: { BEAKERLIB_JOURNAL: 'xunit.xsl', BURETTE_XSLT: processor } });
    expect(outcomes(read('journal/journal.xml'))).toEqual(['Test: failure']);
  });

  test('names a template by path', () => {
    write(
      'own.xsl',
      '<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform"><output method="text"/><template match="/"><value-of select="count(//test)"/></template></stylesheet>',
    );
    inPhase('rlPass a; rlPass b', { env: { BEAKERLIB_JOURNAL: './own.xsl' } });
    expect(read('journal/journal.xml')).toBe('2');
  });

  test('a missing template is an error that leaves the plain journal', () => {
    const { status, stderr } = inPhase('rlPass a', { env: { BEAKERLIB_JOURNAL: 'absent.xsl' } });
    expect([status, parseXml(read('journal/journal.xml')).name]).toEqual([1, 'BEAKER_TEST']);
    expect(stderr).toContain('absent.xsl: no such file or directory');
  });
});

describe('submitted files', () => {
  test('with no harness they stay beside the journal, replace nothing, and are attached', () => {
    write('logs/a.txt', 'one');
    inPhase(
      'rlFileSubmit logs/a.txt; rlFileSubmit logs/a.txt; rlFileSubmit logs/a.txt journal.xml; rlFileSubmit logs/a.txt ../out',
    );
    const names = ['logs-a.txt', '2-logs-a.txt', '2-journal.xml', '..-out'];
    expect(names.map((name) => read(`journal/${name}`))).toEqual(names.map(() => 'one'));
    expect(lines(cases()[0].out).slice(-4)).toEqual(
      names.map((name) => expect.stringMatching(`^\\[\\[ATTACHMENT\\|.*journal/${name}]]$`)),
    );
  });

  test('rlDie and rlBundleLogs pack what is there', () => {
    write('a log', 'x');
    const { stdout } = inPhase('rlBundleLogs some/logs "a log" absent; echo $?; rlDie stop "$PWD/a log" absent');
    expect(stdout).toBe('0\n');
    expect(run(['tar', '-tzf', 'journal/some-logs.tar.gz']).stdout).toBe('a log\n');
    expect(run(['tar', '-tzf', 'journal/rlDieLogsBundling.tar.gz']).stdout).toBe(`${path('a log').slice(1)}\n`);
  });
});

describe('outside libraries', () => {
  test('may copy and wrap the seams, and an assert keeps its line', () => {
    write(
      'lib.sh',
      `eval "first() $(declare -f rljAddTest | tail -n +2)"; eval "second() $(declare -f __INTERNAL_LogAndJournalFail | tail -n +2)"
      rljAddTest() { echo "test $2"; first "$@"; }; __INTERNAL_LogAndJournalFail() { echo fail; second "$@"; }`,
    );
    const { stdout } = inPhase(
      '. ./lib.sh; . "$LIB"\nrlRun true\nrlAssertEquals a 1 2\nhelper() {\nrlAssertExists /\n}; rlRun helper',
    );
    expect(lines(stdout)).toEqual(['test PASS', 'fail', 'test FAIL', 'test PASS', 'test PASS']);
    expect(entriesOf('assert').map(({ file, line }) => `${file}:${line}`)).toEqual([
      'test.sh:2',
      'test.sh:3',
      'test.sh:5',
      'test.sh:6',
    ]);
  });

  test('may call and read the private names', () => {
    const { stdout, stderr } =
      inPhase(`__INTERNAL_ConditionalAssert m 1 "(why)" cmd; __INTERNAL_LogText both MINE; __INTERNAL_PrintText console
      __INTERNAL_WriteToMetafile test --message direct -- FAIL; __INTERNAL_WriteToMetafile note --a b -- text; rljRpmLog no-such-package
      rlPhaseEnd; echo $__INTERNAL_TEST_STATE $__INTERNAL_PHASES_WORST_RESULT $__INTERNAL_PERSISTENT_TMP; rlPhaseStartTest`);
    expect(stdout).toBe('2 FAIL /var/tmp\n');
    expect(entriesOf('assert')).toMatchObject([
      { message: 'm (why)', command: 'cmd' },
      { message: 'direct', passed: false },
    ]);
    expect([stderr.includes('console'), read('journal/journal.txt').includes('console')]).toEqual([true, false]);
    expect(read('journal/journal.txt')).toContain('[   MINE   ] :: both');
    expect([logged('LOG')[0], facts().pkgnotinstalled]).toEqual(['note a=b: text', 'no-such-package']);
  });

  test('plugins are sourced last, also through a link to the library', () => {
    cpSync(`${root}/shell`, path('copy/shell'), { recursive: true });
    symlinkSync(`${root}/dist`, path('copy/dist'));
    symlinkSync(path('copy/shell'), path('linked'));
    write('copy/shell/plugins/mine.sh', 'rlPass() { echo "plugin $BEAKERLIB"; }');
    const env = { LIB: 'linked/beakerlib.sh' };
    expect([inPhase('cd /; rlPass a', { env }).stdout, exists('journal/journal.xml')]).toEqual([
      `plugin ${path('linked')}\n`,
      true,
    ]);
    rmSync(path('copy/shell/plugins'), { recursive: true });
    expect(script('echo fine', { env })).toMatchObject({ stdout: 'fine\n', stderr: '' });
  });
});

test('options parse in any position and spelling', () => {
  const spellings = [
    (value) => ['-a', value],
    (value) => [`--algorithm=${value}`],
    (value) => ['--algorithm', value],
    (value) => [`-da${value}`],
  ];
  const plain = fc.stringMatching(/^[a-z0-9][a-z0-9 =-]{0,5}$/);
  const samples = fc.sample(fc.tuple(fc.array(plain, { maxLength: 3 }), fc.nat(3), fc.nat(3), plain), 60);
  const calls = samples.map(
    ([operands, at, spelling, value]) =>
      `try ${operands
        .toSpliced(at, 0, ...spellings[spelling](value))
        .map((arg) => `'${arg}'`)
        .join(' ')}`,
  );
  const { stdout } = script(`try() { local -A _burette_opt; local -a _burette_args; local IFS=,
    _burette_parse_options _burette_opt _burette_args f 'decode|d algorithm|a= all' "$@"; echo "$? \${_burette_opt[algorithm]}|\${_burette_opt[decode]}|\${_burette_args[*]}"; }\n${calls.join('\n')}\ntry --al; try -a`);
  expect(lines(stdout)).toEqual([
    ...samples.map(([operands, , spelling, value]) => `0 ${value}|${spelling === 3 ? 1 : ''}|${operands}`),
    '1 ||',
    '1 ||',
  ]);
});
