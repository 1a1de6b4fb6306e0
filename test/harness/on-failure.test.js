// Stopping, or looking, at the first failure.
import { setTimeout as sleep } from 'node:timers/promises';
import { entriesOf, failures, journal, libraryTest, logged, resultOf, suite, verdicts } from '../support/journal.js';
import { needs } from '../support/needs.js';
import { boot, withHosts } from '../support/remote.js';
import { burette, cli, exists, inPhase, path, read, results, root, script, write } from '../support/sandbox.js';
import { onTerminal } from '../support/terminal.js';

describe('stop', () => {
  const env = { BURETTE_ON_FAILURE: 'stop' };

  test.each([
    ['in the script', 'rlFail first'],
    ['in an rlRun inside an rlRun', `rlRun -s 'rlRun false 0 first'`],
    ['in a pipeline', 'seq 3 | while read -r _; do rlFail first; touch late; done'],
    ['in a substitution', 'x=$(rlFail first)'],
    ['in a background job', 'rlFail first & wait; sleep 0.1'],
    ['beside a background rlRun', `rlRun 'touch up; sleep 1' &>/dev/null & rlWaitForFile up; rlFail first`],
    ['in a child test', `rlRun 'bash child.sh'`],
    ['in a sourced test', '. ./child.sh'],
    ['under a watchdog', `rlWatchdog 'rlFail first' 30`],
    ['under set -e, with a trap', `set -e; trap 'rlJournalEnd' EXIT; rlFail first`],
  ])('a failure %s ends the test, which cleans up and has that failure alone', (_, body) => {
    write('conf', 'original');
    write(
      'child.sh',
      '. "$LIB"; rlJournalStart; rlPhaseStartTest inner; rlFail first; touch late; rlPhaseEnd; rlJournalEnd',
    );
    const { status } = inPhase(
      `rlFileBackup conf; echo changed >conf; rlCleanupAppend 'cp conf seen'\n${body}\ntouch late; rlFail second`,
      { env },
    );
    expect([status, exists('late'), read('seen'), read('conf')]).toEqual([0, false, 'changed\n', 'original']);
    expect(failures().map(({ message }) => message.split(' ')[0])).toEqual(['first']);
    expect([results().STATE, results().RESULT_STRING, verdicts('journal'), verdicts('journal/journal.xml')]).toEqual([
      'complete',
      'FAIL',
      { unknown: 'FAIL' },
      { unknown: 'FAIL' },
    ]);
  });

  test('a misspelt assert stops it too, and a setup phase gives WARN', () => {
    script('rlJournalStart; rlPhaseStartSetup; rlAssertEqual a 1 1; touch late', {
      env: { ...env, BURETTE_EXIT_CODE: '1' },
    });
    expect([exists('late'), verdicts('journal')]).toEqual([false, { unknown: 'WARN' }]);
  });

  test('its services are restored', () => {
    write(
      'bin/service',
      '#!/bin/sh\ncase $2 in status) [ -e "$HOME/on" ] || exit 3 ;; start) touch "$HOME/on" ;; stop) rm "$HOME/on" ;; esac\n',
    );
    inPhase('rlServiceStart demo; cp on was; rlFail first', {
      env: { ...env, PATH: `${path('bin')}:${process.env.PATH}` },
    });
    expect([exists('was'), exists('on')]).toEqual([true, false]);
  });

  test('a cleanup phase goes on, and so does a test that is run as a subject', () => {
    write(
      'subject.sh',
      '. "$LIB"; rlJournalStart; rlPhaseStartTest; rlFail meant; touch went-on; rlPhaseEnd; rlJournalEnd',
    );
    script(
      `rlJournalStart; rlPhaseStartTest; rlRun 'BEAKERLIB_DIR=$PWD/other bash subject.sh'; rlPhaseEnd
      rlPhaseStartCleanup 'Tidy up'; rlFail one; (rlFail two); rlPhaseEnd; rlJournalEnd`,
      { env },
    );
    expect([exists('went-on'), failures().length, verdicts('journal')]).toEqual([true, 2, { unknown: 'WARN' }]);
  });

  test('under the harness, the other tests still run', () => {
    suite({ a: libraryTest(`rlRun 'echo why; false'; rlFail second`), b: libraryTest('rlPass') });
    expect([burette(['run', '--on-failure', 'stop']).status, verdicts()]).toEqual([1, { a: 'FAIL', b: 'PASS' }]);
    expect(entriesOf('assert', resultOf('a')).map(({ output }) => output)).toEqual(['why']);
  });
});

describe('shell', () => {
  const body = `mkdir work; cd work; greet() { echo "hello $1"; }; check() { local inner=42; rlFail first; }
    check; rlFail second; rlPass "went on with \${inner-nothing}"`;
  const messagesOf = (found) => entriesOf('assert', found).map(({ message }) => message);
  const expected = ['first', 'second', 'went on with nothing'];

  async function lookAround(job) {
    await job.prompt();
    await job.type('greet "$inner in ${PWD##*/}"\n', /hello 42 in work/);
    await job.type('rlFail tried\n', /FAIL +\] :: tried/);
    await job.type('echo asleep$((1+1)); sleep 300\n', /asleep2/);
    await sleep(300);
    await job.type('\x03', /burette \S+ [#$] /);
  }

  needs('script')('opens a prompt at the first failure, and leaving it goes on with the test', async () => {
    write('test.sh', libraryTest(body));
    const job = onTerminal('bash test.sh >log 2>&1', {
      BURETTE_ON_FAILURE: 'shell',
      BEAKERLIB: `${root}/shell`,
      BEAKERLIB_DIR: path('journal'),
    });
    await lookAround(job);
    await job.type('exit\n');
    expect([await job.exited, messagesOf(journal()), exists('journal/.burette/prompt')]).toEqual([0, expected, false]);
  });

  async function expectPausedRun(flags) {
    suite({ t: libraryTest(body) });
    const job = onTerminal(`${cli} run --on-failure shell --timeout 8 ${flags}`);
    await lookAround(job);
    await sleep(8000);
    await job.type('\x04');
    expect([await job.exited, verdicts(), messagesOf(resultOf('t'))]).toEqual([1, { t: 'FAIL' }, expected]);
  }

  needs('script')('under the harness, the timeout stands still meanwhile', () => expectPausedRun(''));

  withHosts('script')('on a host too', async () => {
    await boot('sut');
    await expectPausedRun('--ssh-config ssh_config --host sut');
  });

  test('with no terminal it warns and goes on', () => {
    inPhase(body, { env: { BURETTE_ON_FAILURE: 'shell' }, wrapper: ['setsid', '-w'] });
    expect([logged('WARNING'), messagesOf(journal())]).toEqual([[expect.stringContaining('no terminal')], expected]);
    suite({ t: libraryTest(body) });
    expect(burette(['run', '--on-failure', 'shell'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no terminal'),
    });
  });
});
