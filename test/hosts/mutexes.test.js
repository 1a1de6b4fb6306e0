import { chmodSync } from 'node:fs';
import { entriesOf, libraryTest, resultOf, suite, verdicts } from '../support/journal.js';
import { needs } from '../support/needs.js';
import { boot, remotely, withHosts } from '../support/remote.js';
import { burette, lines, path, read, write } from '../support/sandbox.js';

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

  withHosts('python3')('on a slow host, a test does not start before the harness listens to it', async () => {
    await boot('sut');
    const delayFirstCommand = `[[ $* != *remote.sh* ]] || ! mkdir '${path('delayed')}' 2>/dev/null || sleep 2`;
    write('slow/ssh', `#!/bin/bash\n${delayFirstCommand}\nexec /usr/bin/ssh "$@"\n`);
    chmodSync(path('slow/ssh'), 0o755);
    suite({
      a: ['mutex_create a && mutex_lock b 20', ''],
      b: ['mutex_create b && mutex_lock a 20', "PARALLEL_WITH = 'a'"],
    });
    const env = { PATH: `${path('slow')}:${process.env.PATH}` };
    burette(['run', '--ssh-config', 'ssh_config', '--host', 'sut'], { env });
    expect(verdicts()).toEqual({ a: 'PASS', b: 'PASS' });
  });

  withHosts('python3')('a host that dies leaves each record of such a test once', async () => {
    await boot('sut');
    const arrived = `until grep -rqs 'assert.*second' ${path('results/tests/a')}; do sleep 0.05; done`;
    const die = `touch ${path('sut/off')}; reboot; sleep 300`;
    suite({
      a: [libraryTest(`rlPass first; mutex_create m; rlPass second; ${arrived}; ${die}`), ''],
      b: ['mutex_lock m', "PARALLEL_WITH = 'a'"],
    });
    remotely('--host', 'sut');
    expect(entriesOf('assert', resultOf('a')).map(({ message }) => message)).toEqual(['first', 'second']);
  });

  test('outside a group they fail at once', () => {
    suite({ t: 'mutex_lock m' });
    expect(burette(['run']).stdout).toContain('in no PARALLEL_WITH group');
  });
});
