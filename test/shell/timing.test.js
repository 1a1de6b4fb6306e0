import { failures } from '../support/journal.js';
import { inPhase, lines, path, root, run } from '../support/sandbox.js';

test('the timing functions print their result alone, and warm up only when asked', () => {
  const [mean, kept, runs, count] = lines(
    inPhase(`rlPerfTime_AvgFromRuns 'echo x; echo >>runs; sleep 0.1' 2; echo $rl_retval; rlPerfTime_AvgFromRuns 'echo >>runs' 1 no >/dev/null; wc -l <runs
    rlPerfTime_RunsInTime 'sleep 0.2' 0.5 2`).stdout,
  );
  expect([Number(mean) >= 0.1, kept, runs, Number(count) <= 2]).toEqual([true, mean, '4', true]);
  expect(Number(inPhase('rlPerfTime_RunsInTime : 1 1').stdout)).toBeGreaterThan(1);
});

test('profiling counts calls and time, and changes no result', () => {
  const env = { BEAKERLIB_PROFILING: '1', BURETTE_PROFILE: path('profile') };
  expect(
    inPhase('slow() { sleep 0.2; }; rlRun -s slow; rlPass a; rlPass b; rlPass c; true word; echo $_', { env }).stdout,
  ).toBe('word\n');
  const rows = lines(run([`${root}/shell/profiling.sh`, 'process'], { env }).stdout).map((line) => line.split(','));
  const row = (name) =>
    rows
      .find(([first]) => first === name)
      .slice(1)
      .map(Number);
  expect([rows[0], row('rlPass')[0], failures()]).toEqual([
    ['function', 'calls', 'total_seconds', 'own_seconds'],
    3,
    [],
  ]);
  expect(row('slow')[2]).toBeGreaterThanOrEqual(0.2);
  expect(row('rlRun')[1]).toBeGreaterThanOrEqual(row('slow')[1]);
});
