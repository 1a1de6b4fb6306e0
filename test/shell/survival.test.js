// Kills, torn writes, full disks and missing tools.
import { appendFileSync, chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseJournal, verdictOf } from '../../dist/index.js';
import { cases, entriesOf, failures, journal, logged } from '../support/journal.js';
import { asNobody, needs, privateMounts } from '../support/needs.js';
import {
  burette,
  exists,
  expectError,
  inPhase,
  lines,
  path,
  read,
  results,
  root,
  run,
  script,
  signalGroup,
  start,
  until,
  verdict,
  write,
} from '../support/sandbox.js';
import { outcomes } from '../support/xml.js';

test('a test killed in a command says where it stopped, with the output so far', async () => {
  write(
    'test.sh',
    '. "$LIB"; rlJournalStart; rlPhaseStartSetup; rlPass ready; rlPhaseEnd\nrlPhaseStartTest slow\nrlRun -s "echo wait""ing; sleep 60"',
  );
  const job = start(['bash', 'test.sh'], { env: { BEAKERLIB_DIR: path('journal') } });
  await until(() => exists('journal/journal.records') && journal().problem?.detail === 'waiting');
  signalGroup(job.child.pid, 'SIGKILL');
  await job.exited;
  expect(cases()).toMatchObject([
    { name: 'Setup', outcome: 'pass' },
    {
      name: 'slow',
      outcome: 'error',
      message:
        "The test did not finish: it stopped in the phase 'slow', while running 'echo waiting; sleep 60' at test.sh:3",
    },
  ]);
});

test('a test that stops between phases, or after a failure, gets an error case of its own', () => {
  script('rlJournalStart; rlPhaseStartTest one; rlPass a; rlPhaseEnd');
  expect(cases()).toMatchObject([
    { outcome: 'pass' },
    { outcome: 'error', message: expect.stringContaining("after the phase 'one'") },
  ]);
  script('rlJournalStart; rlPhaseStartTest two; rlFail b');
  expect(cases().map(({ outcome }) => outcome)).toEqual(['pass', 'failure', 'error']);
});

test('a log cut at any byte reads up to its last whole record, and never passes', () => {
  inPhase('rlPass one; rlPass "$(printf "long%.0s" {1..600})"; rlPass three');
  const log = readFileSync(path('journal/journal.records'));
  const whole = entriesOf('assert').map(({ message }) => message);
  let most = 0;
  for (let size = log.indexOf('\n') + 1; size < log.length; size++) {
    const cut = parseJournal(log.subarray(0, size));
    const found = entriesOf('assert', cut).map(({ message }) => message);
    expect([verdictOf(cut), found, found.length >= most]).toEqual(['ERROR', whole.slice(0, found.length), true]);
    most = found.length;
  }
  expect(most).toBe(3);
});

test('a test that died before its first record was whole still has a report', () => {
  inPhase('rlPass a');
  const log = readFileSync(path('journal/journal.records'));
  for (let size = 0; size <= log.indexOf('\n'); size++) {
    for (const zeros of [0, 5000]) {
      write('early/journal.records', Buffer.concat([log.subarray(0, size), Buffer.alloc(zeros)]));
      expect(journal('early').problem.message).toBe('The test did not finish: it stopped before its first phase');
    }
  }
  write('early/journal.records', '');
  const { status, stdout } = burette(['convert', 'early', '--to', 'junit']);
  expect([status, outcomes(stdout)]).toEqual([0, ['(whole test): error']]);
  write('early/journal.records', 'something else');
  expectError(burette(['print', 'early']), /journal.records: not a journal/);
});

test('a torn log resumes, and the shell counts what the reader does', () => {
  script(
    'rlJournalStart; rlPhaseStartSetup; rlFail "$(printf "long%.0s" {1..600})"; rlPhaseEnd; rlPhaseStartTest; rlFail b; rlPhaseEnd',
  );
  const log = readFileSync(path('journal/journal.records'));
  const property = fc.property(fc.integer({ min: 0, max: log.length }), fc.boolean(), (size, zeros) => {
    rmSync(path('torn'), { recursive: true, force: true });
    cpSync(path('journal'), path('torn'), { recursive: true });
    writeFileSync(path('torn/journal.records'), log.subarray(0, size));
    if (zeros) appendFileSync(path('torn/journal.records'), Buffer.alloc(100));
    inPhase('rlPass later', { env: { BEAKERLIB_DIR: path('torn') } });
    const asserts = entriesOf('assert', journal('torn'));
    expect(asserts.at(-1).message).toBe('later');
    expect(results('torn')).toMatchObject({
      RESULT_STRING: verdictOf(journal('torn')),
      ASSERTS_FAILED: String(asserts.length - 1),
    });
  });
  fc.assert(property, {
    numRuns: 15,
    examples: [
      [5, false],
      [log.length - 150, true],
    ],
  });
});

test('a phase goes on after a reboot, with its counts and metrics', () => {
  script('rlJournalStart; rlPhaseStartTest "a%b"; rlFail before; rlLogMetricLow m 1; kill -KILL $$');
  const { stdout } = script(
    'rlJournalStart; rlGetPhaseState; echo $?; rlLogMetricLow m 2; echo $?; rlPass after; rlPhaseEnd; rlJournalEnd',
  );
  expect(lines(stdout)).toEqual(['1', '1']);
  expect(read('journal/journal.txt')).toContain('::   Assertions: 1 good, 1 bad\n::   RESULT: FAIL (a%b)');
  expect(cases()).toMatchObject([{ name: 'a%b', outcome: 'failure' }]);
});

test('an ended journal that is continued and killed is not green', () => {
  inPhase('rlPass first');
  script('rlJournalStart; kill -KILL $$');
  expect([exists('journal/journal.xml'), results().STATE, verdictOf(journal())]).toEqual([
    false,
    'incomplete',
    'ERROR',
  ]);
});

test("a child test's end does not finish its parent's journal", () => {
  write('child.sh', '. "$LIB"; rlJournalStart; rlPhaseStartTest child; rlPass in; rlPhaseEnd; rlJournalEnd');
  script('rlJournalStart; rlPhaseStartTest parent; bash child.sh; . ./child.sh; rlPass own; kill -KILL $$');
  expect(results().STATE).toBe('incomplete');
  expect(cases().map(({ name, outcome }) => `${name}: ${outcome}`)).toEqual([
    'parent: error',
    'parent / child: pass',
    'parent / child #2: pass',
  ]);
});

test('a log that lost the record of a failure is not green', () => {
  inPhase('rlFail gone');
  write('journal/journal.records', read('journal/journal.records').replace(/.*gone.*\n/, ''));
  expect(journal().problem.message).toMatch(/ended as FAIL/);
});

needs('script')('parallel asserts stay whole on a terminal too, where bash has a smaller buffer', () => {
  write(
    'jobs.sh',
    `echo warm; . "$LIB"; rlJournalStart; rlPhaseStartTest
    for c in a b c d; do printf -v m "$c\\n%.0s" {1..700}; for i in {1..40}; do rlPass "$m"; done 2>/dev/null & done; wait; rlPhaseEnd; rlJournalEnd`,
  );
  run(['script', '-qec', 'bash jobs.sh', '/dev/null'], { env: { BEAKERLIB_DIR: path('journal') } });
  expect(entriesOf('assert').filter(({ message }) => /^([a-d]\n)\1{699}$/.test(message))).toHaveLength(160);
});

describe('a journal that cannot be written', () => {
  const onSmallDisk = (body) => {
    write(
      'inner.sh',
      `. "$LIB"; fill() { cat /dev/zero >disk/filler 2>/dev/null; }; rlJournalStart; rlPhaseStartTest; ${body}; rlPhaseEnd; rlJournalEnd`,
    );
    const setUp =
      'mkdir disk; mount -t tmpfs -o size=256k none disk; BEAKERLIB_DIR=disk/j bash inner.sh; status=$?; cp -r disk/j journal; exit $status';
    return run([...privateMounts, 'bash', '-c', setUp]);
  };
  const many = 'for i in {1..200}; do rlPass "assert $i"; done';

  needs('namespaces').each([
    ['stays full', `fill; ${many}`],
    ['is freed again', `fill; ${many}; rm disk/filler`],
    ['was full only for a subshell', `fill; (${many}); rm disk/filler`],
    ['has no room for journal.xml', 'rlPass a; fill'],
    ['is filled by captured output', 'rlRun -s "head -c 400000 /dev/zero" >/dev/null; rm "$rlRun_LOG"'],
  ])('fails when the disk %s', (_, body) => {
    const { stderr } = onSmallDisk(body);
    expect(stderr).toMatch(/FATAL.*cannot write .*cannot pass/);
    expect(stderr).toContain('OVERALL RESULT: FAIL');
    expect(verdict()).toBe('FAIL');
    expect(['FAIL', 'ERROR']).toContain(verdictOf(journal()));
  });

  needs('namespaces')('fails when the disk turns read-only', () => {
    const { status, stderr } = onSmallDisk('mount -o remount,ro disk; rlPass a');
    expect([status, results().STATE, verdictOf(journal())]).toEqual([1, 'started', 'ERROR']);
    expect(stderr).toContain('OVERALL RESULT: FAIL');
  });

  test('fails when the test removes the directory', () => {
    const { status, stderr } = inPhase('rm -r "$BEAKERLIB_DIR"; rlPass a');
    expect(status).toBe(1);
    expect(stderr).toContain('OVERALL RESULT: FAIL');
  });

  test('ends the test at once if the directory cannot be made', () => {
    write('file', '');
    const { status, stdout, stderr } = inPhase('echo ran', { env: { BEAKERLIB_DIR: path('file/journal') } });
    expect([status, stdout, lines(stderr)]).toEqual([
      1,
      '',
      [expect.stringContaining(`cannot keep a journal in ${path('file/journal')}`)],
    ]);
  });

  needs('root', 'setpriv')("ends the test at once in somebody else's directory", () => {
    cpSync(`${root}/shell`, path('shell'), { recursive: true });
    chmodSync(path(), 0o755);
    expect(inPhase('echo ran', { wrapper: asNobody, env: { LIB: path('shell/beakerlib.sh') } })).toMatchObject({
      status: 1,
      stdout: '',
    });
  });
});

describe('a hostile machine', () => {
  needs('namespaces')('the core works with no Node, and journal.xml is rendered later', () => {
    const hide = 'for node in $(type -ap node nodejs); do mount --bind /dev/null "$node"; done; exec "$@"';
    const { status, stdout } = inPhase(
      'rlRun -s "echo hi"; rlFail no; rlJournalPrint; echo $?; rlJournalPrintText | grep -c FAIL',
      {
        wrapper: [...privateMounts, 'bash', '-c', hide, '-'],
      },
    );
    expect([status, lines(stdout), exists('journal/journal.xml')]).toEqual([0, ['hi', '125', '1'], false]);
    expect(results()).toMatchObject({ STATE: 'complete', RESULT_STRING: 'FAIL' });
    expect(logged('ERROR')).toEqual(['rlJournalPrint needs the backend, but Node.js was not found']);
    expect(burette(['convert', 'journal', '--to', 'xml', '-o', 'journal/journal.xml']).status).toBe(0);
    expect(outcomes(burette(['convert', 'journal/journal.xml', '--to', 'junit']).stdout)).toEqual(['Test: failure']);
  });

  test('journal.xml is written under a low soft memory limit, from a deleted directory', () => {
    inPhase('mkdir gone; cd gone; rmdir ../gone; ulimit -S -v 100000; rlPass a');
    expect(verdictOf(journal('journal/journal.xml'))).toBe('PASS');
  });

  needs('namespaces')('output is captured with no /proc', () => {
    inPhase('rlRun -ts "echo hi"; rlAssertGrep "STDOUT: hi" "$rlRun_LOG"', {
      wrapper: [...privateMounts, 'bash', '-c', 'mount -t tmpfs none /proc; exec "$@"', '-'],
    });
    expect([entriesOf('assert').length, failures()]).toEqual([2, []]);
  });

  test('the clock of bash 4.4 will do', () => {
    write(
      'old.sh',
      'set -u; unset EPOCHREALTIME EPOCHSECONDS; . "$LIB"; rlJournalStart; rlPhaseStartTest; rlRun "sleep 1"; rlPhaseEnd; rlJournalEnd',
    );
    expect(run(['bash', 'old.sh'], { env: { BEAKERLIB_DIR: 'journal' } }).stderr).toMatch(
      /\[ \d\d:\d\d:\d\d \] :: \[ {3}PASS/,
    );
    expect(Number(cases()[0].time)).toBeGreaterThanOrEqual(1);
  });

  needs('localedef')('a locale with a decimal comma changes no time or number', () => {
    run(['localedef', '-i', 'de_DE', '-f', 'UTF-8', path('de_DE.UTF-8')]);
    const { stdout } = inPhase('echo $EPOCHREALTIME; sleep 0.2; rlLogMetricLow m "$(printf %.1f 1,5)"', {
      env: { LOCPATH: path(), LC_ALL: 'de_DE.UTF-8' },
    });
    expect(stdout).toContain(',');
    expect(cases()[0].time).toMatch(/^\d\d?\.\d{3}$/);
    expect(entriesOf('metric')[0].value).toBe(1.5);
  });
});
