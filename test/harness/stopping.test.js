import { libraryTest, resultOf, suite, verdicts } from '../support/journal.js';
import { burette, cli, exists, expectError, isAlive, lines, read, start, until, write } from '../support/sandbox.js';
import { outcomes } from '../support/xml.js';

const problem = (name) => resultOf(name).problem.message;
const startRun = (...args) => start([process.execPath, cli, 'run', ...args]);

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

test('a leftover job does not hold up the run, serves the next test, and ends with the run', () => {
  suite({
    a: 'while echo tick; do sleep 0.05; done & echo $! >"$HOME/pid"',
    b: 'sleep 0.3; kill -0 "$(<"$HOME/pid")"',
  });
  expect([burette(['run']).status, isAlive(read('pid'))]).toEqual([0, false]);
});
