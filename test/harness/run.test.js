import { cpSync } from 'node:fs';
import { entriesOf, libraryTest, resultOf, suite, verdicts } from '../support/journal.js';
import { needs } from '../support/needs.js';
import {
  burette,
  cli,
  exists,
  expectError,
  fixture,
  isAlive,
  lines,
  path,
  read,
  root,
  run,
  start,
  until,
  write,
} from '../support/sandbox.js';
import { findAll, junitCases, outcomes, parseXml } from '../support/xml.js';

const python = needs('python3');
const problem = (name) => resultOf(name).problem.message;
const startRun = (...args) => start([process.execPath, cli, 'run', ...args]);

needs(
  'python3',
  'curl',
  'xz',
)('the example suite passes, and its results serve print, convert and compare', () => {
  const { status, stdout, stderr } = burette(['run', `${root}/examples`]);
  expect([status, stdout]).toEqual([0, expect.stringContaining('7 passed')]);
  expect(stderr).not.toContain('warning');
  expect(JSON.parse(read('results/tests/archive.xz/metrics.json'))[0].name).toBe('archive-bytes');
  expect(read('results/junit.xml')).toContain('[[ATTACHMENT|results/tests/archive.xz/tar-errors.txt]]');
  expect(read('results/tests/archive.xz/output.txt')).toContain('site/read me');
  expect(burette(['convert', 'results', '--to', 'junit', '-o', 'results/again.xml']).status).toBe(0);
  expect(read('results/again.xml')).toBe(read('results/junit.xml'));
  expect([
    burette(['compare', 'results', 'results']).status,
    lines(burette(['print', 'results']).stdout).at(-1),
  ]).toEqual([0, '7 tests: 7 passed']);
});

test.each([
  ['exits 0', ':', 'PASS', 0],
  ['exits 3', 'echo why; exit 3', 'FAIL', 1],
  ['is killed', 'kill -KILL $$', 'ERROR', 2],
  ['reports a failed case and exits 0', 'jlogger testcase; jlogger failure; echo >/dev/stderr', 'FAIL', 1],
  ['reports only passes and exits 1', 'jlogger testcase; jlogger success; exit 1', 'FAIL', 1],
  ['leaves a case open', 'jlogger testcase', 'ERROR', 2],
  [
    'reports a failure after much output',
    'jlogger testcase; head -c 3M /dev/zero; seq 200000; jlogger failure',
    'FAIL',
    1,
  ],
  ['fails an assert', libraryTest('rlFail a'), 'FAIL', 1],
  ['fails in its setup', libraryTest('rlPhaseEnd; rlPhaseStartSetup; rlFail a'), 'WARN', 1],
  ['exits 0 in a phase', libraryTest('rlPass a; exit 0'), 'ERROR', 2],
  ['exits 0 before its journal', '. "$(burette path)"; exit 0', 'ERROR', 2],
  ['passes and exits 1', `${libraryTest('rlPass a')}exit 1`, 'ERROR', 2],
  ['fails in a directory of its own', `BEAKERLIB_DIR=$HOME/own; ${libraryTest('rlFail a')}`, 'FAIL', 1],
  ['fails under a template', `BEAKERLIB_JOURNAL=xunit.xsl; ${libraryTest('rlFail a')}`, 'FAIL', 1],
  ['has no interpreter', '#!/absent/shell\n', 'ERROR', 2],
  ['asks for a reboot here', libraryTest('tmt-reboot -c "touch rebooted"'), 'ERROR', 2],
])('a test that %s', (_, script, verdict, status) => {
  suite({ t: script });
  expect([burette(['run']).status, verdicts(), exists('tests/t/rebooted')]).toEqual([status, { t: verdict }, false]);
  expect(junitCases(read('results/junit.xml')).some(({ outcome }) => outcome !== 'pass')).toBe(verdict !== 'PASS');
});

test('the end of a run gives each cause, and a missing BeakerLib a hint', () => {
  suite({
    a: libraryTest('rlRun -s "echo boom; false"'),
    b: '. ./usr/share/beakerlib/beakerlib.sh\nrlJournalStart; exit 0',
    c: 'echo why; false',
  });
  const { stdout, stderr } = burette(['run']);
  expect(lines(stderr).map((line) => line.replace(/ \(.*/, ''))).toEqual(['FAIL  a', 'ERROR b', 'FAIL  c']);
  expect(stdout).toMatch(
    /at \.\/test.sh:2\n.*\n.*\n +\| boom[^]*sudo burette link\n[^]*\| why[^]*Tests: +2 failed, 1 broke, 3 tests in all/,
  );
});

needs('script')('a terminal shows live progress', async () => {
  suite({ slow: 'echo working; until [[ -e $HOME/seen ]]; do sleep 0.05; done' });
  const job = start(['script', '-qec', `stty cols 80 rows 24; ${cli} run`, '/dev/null'], { env: { NO_COLOR: '1' } });
  await until(() => /RUNS +slow \d+s +working[^]*0\/1/.test(job.output));
  write('seen', '');
  await until(() => /PASS +slow/.test(job.output));
  expect(await job.exited).toBe(0);
});

describe('a test that has to be stopped', () => {
  const stuck =
    libraryTest(`rlFileBackup "$HOME/conf"; echo changed >"$HOME/conf"; rlCleanupAppend 'echo ran >>"$HOME/cleanup"'
    trap 'rlPhaseEnd; rlPhaseStartTest; rlPhaseEnd' EXIT
    (setsid sleep 300 & echo $! >>"$HOME/pids"); rlRun 'env -i sleep 300 & echo $! >>"$HOME/pids"; wait'`);
  const ready = () => exists('pids') && lines(read('pids')).length === 2;
  beforeEach(() => {
    write('conf', 'original');
    suite({ a: ':', b: stuck, c: ':' });
  });
  const expectTidy = () =>
    expect([lines(read('pids')).filter(isAlive), read('cleanup'), read('conf')]).toEqual([[], 'ran\n', 'original']);

  test('by its timeout is killed with its whole tree, cleaned up and restored', () => {
    expect(burette(['run', '--timeout', '8']).status).toBe(2);
    expectTidy();
    expect(verdicts()).toEqual({ a: 'PASS', b: 'ERROR', c: 'PASS' });
    expect(problem('b')).toMatch(
      /^The test timed out after 8s: it stopped in the phase 'Test', while running 'env -i sleep 300/,
    );
    expect(verdicts('results/tests/b')).toEqual({ b: 'ERROR' });
  });

  test.each(['SIGINT', 'SIGTERM'])('by %s likewise, and the reports are written', async (signal) => {
    const job = startRun();
    await until(ready);
    job.child.kill(signal);
    expect(await job.exited).toBe(130);
    expectTidy();
    expect([verdicts(), problem('c')]).toEqual([
      { a: 'PASS', b: 'ERROR', c: 'ERROR' },
      'The run was interrupted before this test',
    ]);
  });

  test('outlives a killed harness, whose reports are valid, and its backup is not thrown away', async () => {
    const job = startRun();
    await until(ready);
    expectError(burette(['run']), /another run is using this directory/);
    job.child.kill('SIGKILL');
    await job.exited;
    const owner = parseInt(read('results/tests/b/.burette/owner'));
    for (const pid of [owner, ...lines(read('pids'))]) process.kill(Number(pid), 'SIGKILL');
    await until(() => !isAlive(owner));
    expect([outcomes(read('results/junit.xml')), read('results/report.html').endsWith('</html>\n')]).toEqual([
      ['Test: pass', '(whole test): error', '(whole test): error'],
      true,
    ]);
    expect(problem('b')).toMatch(/^The harness stopped during this test\..* while running 'env -i sleep 300/);
    expectError(burette(['run']), /run: burette restore results\/tests\/b/);
    burette(['restore', 'results/tests/b']);
    expect([read('conf'), burette(['run', 'tests/a']).status]).toEqual(['original', 0]);
  });
});

test.each([
  ['with a cleanup', 'rlCleanupAppend true'],
  ['with a trap that ends the journal', "trap 'rlPhaseEnd; rlJournalEnd' EXIT"],
  ['with neither', ':'],
])('a phase that times out %s keeps its duration and its output', (_, setUp) => {
  suite({ t: libraryTest(`${setUp}; rlRun -s "printf 'last%s\\n' words; sleep 300"`) });
  burette(['run', '--timeout', '4']);
  const [{ time, detail, outcome }] = junitCases(read('results/junit.xml'));
  expect([outcome, Number(time) > 1.5, detail]).toEqual(['error', true, expect.stringContaining('lastwords')]);
  expect(read('results/tests/t/TestResults')).toContain('RESULT_STRING=FAIL');
});

test('a leftover job does not hold up the run, serves the next test, and ends with the run', () => {
  suite({
    a: 'while echo tick; do sleep 0.05; done & echo $! >"$HOME/pid"',
    b: 'sleep 0.3; kill -0 "$(<"$HOME/pid")"',
  });
  expect([burette(['run']).status, isAlive(read('pid'))]).toEqual([0, false]);
});

describe('scheduling', () => {
  // Each waits to see the other, so they pass only if they overlap. Where they should, the wait may be long.
  const meet = (me, other) =>
    `touch "$HOME/${me}"; for i in $(seq $TRIES); do [[ -e $HOME/${other} ]] && exit; sleep 0.05; done; exit 1`;

  python('one at a time by default, and more with --jobs, unless a test is SERIAL', () => {
    const attempt = (tries, more, ...flags) => {
      run(['rm', '-f', 'a', 'b']);
      suite({ a: meet('a', 'b'), b: [meet('b', 'a'), more] });
      return burette(['run', '--env', `TRIES=${tries}`, ...flags]).status;
    };
    expect([attempt(20, ''), attempt(1000, '', '--jobs', '2'), attempt(20, 'SERIAL = True', '--jobs', '2')]).toEqual([
      1, 0, 1,
    ]);
  });

  python('START_AFTER_TEST orders tests, skips them after a failure, and refuses a cycle or a typo', () => {
    suite({
      a: ['[[ -e $HOME/z ]]', "START_AFTER_TEST = 'z'"],
      b: [':', "START_AFTER_TEST = 'z, y'"],
      c: [':', "START_AFTER_TEST = 'b'"],
      p: [':', "START_AFTER_TEST = 'q'"],
      q: [':', "START_AFTER_TEST = ['p']"],
      typo: [':', "START_AFTER_TEST = 'absent'"],
      y: 'false',
      z: 'sleep 0.2; touch $HOME/z',
    });
    expect(burette(['run', '--jobs', '3']).status).toBe(2);
    expect(verdicts()).toEqual({
      a: 'PASS',
      b: 'SKIP',
      c: 'SKIP',
      p: 'ERROR',
      q: 'ERROR',
      typo: 'ERROR',
      y: 'FAIL',
      z: 'PASS',
    });
    expect([problem('p'), resultOf('b').entries[0].reason]).toEqual([
      expect.stringContaining('cycle: p -> q -> p'),
      "It starts after 'y', which failed",
    ]);
    expect(burette(['run', 'tests/a']).status).toBe(0);
  });

  python('FATAL and --fail-fast skip the rest, and IGNORE_FAILURE spares the exit status', () => {
    suite({ a: ['false', 'IGNORE_FAILURE = True'], b: ':' });
    expect([burette(['run', '--fail-fast']).status, verdicts()]).toEqual([0, { a: 'FAIL', b: 'PASS' }]);
    for (const [more, ...flags] of [['FATAL = True'], ['', '--fail-fast']]) {
      suite({ a: ['false', more] });
      expect([burette(['run', ...flags]).status, verdicts()]).toEqual([1, { a: 'FAIL', b: 'SKIP' }]);
    }
  });
});

test('--retries gives each try a fresh journal, and JUnit the earlier failures', () => {
  suite({ flaky: libraryTest('rlAssertExists "$HOME/once"; touch "$HOME/once"'), hopeless: 'false' });
  expect([burette(['run', '--retries', '2']).status, verdicts()]).toEqual([1, { flaky: 'PASS', hopeless: 'FAIL' }]);
  const junit = parseXml(burette(['convert', 'results', '--to', 'junit']).stdout);
  expect([
    findAll(junit, 'flakyFailure').length,
    findAll(junit, 'rerunFailure').length,
    exists('results/tests/flaky.try-1/output.txt'),
  ]).toEqual([1, 2, true]);
});

test('--failed, --filter, --env and --verbose', () => {
  suite({ good: 'echo shown-$X', bad: '[[ $X == "a=b c" ]]' });
  expectError(burette(['run', '--failed']), /needs the results of an earlier run/);
  burette(['run']);
  expect([burette(['run', '--failed', '--env', 'X=a=b c', 'tests']).status, verdicts()]).toEqual([0, { bad: 'PASS' }]);
  expect(burette(['run', '--failed'])).toMatchObject({ status: 0, stderr: 'No test failed in the last run.\n' });
  expect([burette(['run', '--filter', '^go', '--verbose', '--env', 'X=1']).stderr, verdicts()]).toEqual([
    expect.stringContaining('shown-1'),
    { good: 'PASS' },
  ]);
  expectError(burette(['run', '--env', 'X']), /KEY=VALUE/);
});

test('post_fail_hook runs after a failure alone, and can submit files', () => {
  suite({ bad: libraryTest('rlFail a'), good: ':' });
  for (const name of ['bad', 'good'])
    write(
      `tests/${name}/post_fail_hook`,
      '#!/bin/bash\necho hooked | tee state; . "$(burette path)"; rlFileSubmit state',
    );
  burette(['run']);
  expect([exists('tests/good/state'), read('results/tests/bad/output.txt').includes('hooked'), verdicts().bad]).toEqual(
    [false, true, 'FAIL'],
  );
  expect(entriesOf('file', resultOf('bad'))[0].name).toBe('state');
});

test('a directory that is not ours is left alone, as are strange files in one that is', () => {
  suite({ t: ':' });
  expectError(
    burette(['run', '--results', 'tests']),
    /tests: this directory is not empty, and Burette did not make it/,
  );
  burette(['run']);
  write('results/mine', 'kept');
  expect([burette(['run']).status, read('results/mine'), exists('tests/t/test.sh')]).toEqual([0, 'kept', true]);
});

test('results of version 1 open whole', () => {
  cpSync(fixture('results-v1'), path('results'), { recursive: true });
  expect(verdicts()).toEqual({ flaky: 'PASS', plain: 'FAIL' });
  expect(resultOf('flaky').earlierTries).toHaveLength(1);
  suite({ plain: ':', flaky: 'false' });
  expect([burette(['run', '--failed']).status, verdicts()]).toEqual([0, { plain: 'PASS' }]);
});
