import fc from 'fast-check';
import { hostileBytes, word } from '../support/arbitraries.js';
import { entriesOf, failures, logged } from '../support/journal.js';
import { needs, privateMounts } from '../support/needs.js';
import { inPhase, lines, path, read, root, run, script, write, writeAll } from '../support/sandbox.js';

needs('dpkg')('rlCmpVersion orders versions as dpkg does', () => {
  const version = fc
    .tuple(
      fc.constantFrom('', '', '1:'),
      fc.array(fc.constantFrom(1, 2, 9, 10, '010', '99999999999999999999'), { minLength: 1, maxLength: 3 }),
      fc.constantFrom('', '', '~rc1', '~rc10', '+dfsg', 'a', 'b2'),
    )
    .map(([epoch, numbers, suffix]) => epoch + numbers.join('.') + suffix);
  const pairs = fc.sample(fc.tuple(version, version), 200);
  const { stdout } = script(
    pairs
      .map(
        ([a, b]) =>
          `dpkg --compare-versions ${a} "$(rlCmpVersion ${a} ${b} | sed 's/[<>]/&&/')" ${b} || echo ${a} ${b}`,
      )
      .join('\n') + '\necho done',
  );
  expect(stdout).toBe('done\n');
});

test('rlHash encodes any bytes, and rlUnhash brings them back', () => {
  const samples = fc.sample(fc.tuple(hostileBytes, fc.constantFrom('hex', 'base64', 'base64_')), 40);
  const { stdout } = script(
    samples
      .map(
        ([bytes, name]) =>
          `h=$(rlHash -a ${name} -- ${word(bytes)}); echo "$h $(rlUnhash -a ${name} "$h" | od -An -v -tx1 | tr -d ' \\n')"`,
      )
      .join('\n'),
  );
  const encode = (bytes, name) =>
    name === 'base64_' ? bytes.toString('base64').replaceAll('=', '_') : bytes.toString(name);
  expect(stdout).toBe(samples.map(([bytes, name]) => `${encode(bytes, name)} ${bytes.toString('hex')}\n`).join(''));
  expect(script('rlUnhash xyz; echo $?; rlUnhash -a base64 "*"; echo $?; rlHash abc').stdout).toBe('1\n1\n616263');
});

needs('namespaces')('mounts', () => {
  // The kernel may have no NFS, so the helper that the real mount calls makes a tmpfs with the share as its source.
  write('mount.nfs', '#!/bin/sh\nexec mount -t tmpfs "$@"');
  const setUp =
    'mkdir u w; d=$(realpath /sbin); mount -t overlay -o lowerdir=$d,upperdir=u,workdir=w none $d; cp mount.nfs /sbin; exec "$@"';
  const calls = {
    "rlCheckMount 'm p'": 1,
    "rlMount -o noexec localhost /a/b 'm p'": 0,
    "rlMount localhost /a/b 'm p'": 0,
    "rlCheckMount 'm p/'": 0,
    "rlCheckMount localhost 'm p'": 0,
    "rlCheckMount local 'm p'": 1,
    "rlCheckMount localhost /a 'm p'": 1,
    "rlCheckMount 'm p' -o rw,noexec": 0,
    "rlCheckMount -o exec 'm p'": 2,
    "rlAssertMount localhost /a/b 'm p'": 0,
    'rlAssertMount u': 1,
    'rlMount -o bad=1 localhost /c n': 1,
    'rlMountAny localhost $PWD/same': 0,
    'rlAnyMounted localhost $PWD/same': 0,
  };
  const { stdout } = inPhase(
    `${Object.keys(calls)
      .map((call) => `${call} >>shown; echo $?`)
      .join('\n')}; grep -c localhost:/a/b /proc/mounts`,
    { wrapper: [...privateMounts, 'bash', '-c', setUp, '-'] },
  );
  expect([lines(stdout).map(Number), failures().length]).toEqual([[...Object.values(calls), 1], 1]);
  expect(lines(read('shown'))[0]).toMatch(/^localhost:\/a\/b on .*\/m p type tmpfs \(rw,noexec/);
});

needs(
  'namespaces',
  'Xvfb',
  'xdpyinfo',
)('virtual X servers start on free displays, answer, and stop', () => {
  // X keeps its sockets in /tmp. A private one would hide the test, and perhaps the checkout.
  const setUp = `root=\${LIB%/shell/*}; exec 9<"$root"; mount -t tmpfs none /tmp; mkdir -p "$PWD" "$root"
    mount --no-canonicalize --bind /proc/self/fd/9 "$root"; exec 9<&-; cp test.sh "$PWD"; cd "$PWD"; "$@"`;
  const { stdout } = inPhase(
    `rlVirtualXStart /a/b-1; rlVirtualXStart other; rlVirtualXStart /a/b-1; rlVirtualXStart third 2; echo $?; rlVirtXStartDisplay fixed 7
    for name in ab1 other fixed; do DISPLAY=$(rlVirtualXGetDisplay $name) xdpyinfo | grep -o ':[0-9]$'; done; cat /proc/$(rlVirtXGetPid other)/comm
    for name in ab1 other fixed other; do rlVirtualXStop $name; echo $?; done; jobs; pgrep -c Xvfb`,
    { wrapper: [...privateMounts, '--net', '--pid', '--fork', '--mount-proc', 'bash', '-c', setUp, '-'] },
  );
  expect(lines(stdout).join(' ')).toBe('1 :1 :2 :7 Xvfb 0 0 0 1 0');
});

test('the timing functions print their result alone, and warm up only when asked', () => {
  const [mean, kept, runs, count] = lines(
    inPhase(`rlPerfTime_AvgFromRuns 'echo x; echo >>runs; sleep 0.1' 2; echo $rl_retval; rlPerfTime_AvgFromRuns 'echo >>runs' 1 no >/dev/null; wc -l <runs
    rlPerfTime_RunsInTime 'sleep 0.2' 0.5 2`).stdout,
  );
  expect([Number(mean) >= 0.1, kept, runs, Number(count) <= 2]).toEqual([true, mean, '4', true]);
  expect(Number(inPhase('rlPerfTime_RunsInTime : 1 1').stdout)).toBeGreaterThan(1);
});

test('rlDejaSum logs totals and changes', () => {
  writeAll({
    old: 'Running x\nPASS: a [1]\nPASS: b $(c)\nXFAIL: gone\n',
    new: 'PASS: a [1]\r\nFAIL: b $(c)\r\nPASS: fresh',
  });
  inPhase('rlDejaSum old new');
  expect(logged('LOG').slice(0, 6)).toEqual([
    'old: 2 PASS, 0 FAIL, 1 XFAIL',
    'new: 2 PASS, 1 FAIL',
    'PASS -> FAIL: b $(c)',
    'XFAIL -> absent: gone',
    'absent -> PASS: fresh',
    'Tests that changed: 3',
  ]);
});

test('old names warn and work', () => {
  script(
    'rlStartJournal; rlPhaseStartTest; rlHeadLog a b; rlLogLowMetric l 1; rlLogHighMetric h 2; rlShowRunningKernel; rlPhaseEnd; rlJournalEnd',
  );
  expect(entriesOf('metric').map(({ type }) => type)).toEqual(['low', 'high']);
  expect(logged('WARNING')[0]).toBe('rlHeadLog is an old name; use rlLog');
  expect(logged('LOG').slice(0, 2)).toEqual(['a b', `Kernel version: ${run(['uname', '-r']).stdout.trim()}`]);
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
