import { libraryTest, resultOf, suite, verdicts } from '../support/journal.js';
import { needs } from '../support/needs.js';
import { burette, exists, run } from '../support/sandbox.js';
import { findAll, parseXml } from '../support/xml.js';

const python = needs('python3');
const problem = (name) => resultOf(name).problem.message;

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
