import type { Result } from '../../journal/model.js';
import { isGood } from '../../journal/verdict.js';
import type { Group } from '../plan/groups.js';
import type { Test } from '../test.js';

export interface Schedule {
  readonly jobs: number;
  readonly failFast: boolean;
  readonly interrupt: AbortSignal;
  /** The name of the test that has asked for the run to stop, if one has. */
  abortedBy(): string | undefined;
  /** Runs a group, and gives the verdict of each of its tests. */
  run(group: Group): Promise<readonly Result[]>;
  /** Gives up on a test without running it. */
  pass(test: Test, result: 'SKIP' | 'ERROR', reason: string): void;
}

/** Runs the groups in their order, as many at a time as the jobs allow. A group's tests always start together. */
export async function schedule(groups: readonly Group[], work: Schedule): Promise<void> {
  const pending = new Set(groups);
  const running = new Map<Group, Promise<void>>();
  /** For each group that has ended: why those after it cannot run, if they cannot. */
  const ended = new Map<Group, string | undefined>();
  let stopped: string | undefined;

  const finish = (group: Group, results: readonly Result[]): void => {
    const unmet = group.tests.findIndex((_, index) => results[index] !== 'PASS');
    ended.set(
      group,
      unmet < 0
        ? undefined
        : `'${group.tests[unmet]?.name ?? ''}', which ${results[unmet] === 'SKIP' ? 'was skipped' : 'failed'}`,
    );
    const aborter = work.abortedBy();
    if (aborter !== undefined) stopped ??= `The run stopped after '${aborter}' aborted it`;
    for (const [index, test] of group.tests.entries()) {
      if (isGood(results[index] ?? 'ERROR') || test.ignoreFailure || !(test.fatal || work.failFast)) continue;
      stopped ??= `The run stopped after '${test.name}' failed`;
    }
  };
  const obstacle = ({ tests, after }: Group, test: Test): readonly ['SKIP' | 'ERROR', string] | undefined => {
    const waitedFor = after.map((other) => ended.get(other)).find(Boolean);
    const partner = tests.find(({ error, skip }) => error ?? skip);
    if (test.error) return ['ERROR', test.error];
    if (test.skip) return ['SKIP', test.skip];
    if (work.interrupt.aborted) return ['ERROR', 'The run was interrupted before this test'];
    if (waitedFor) return ['SKIP', `It starts after ${waitedFor}`];
    if (stopped) return ['SKIP', stopped];
    return partner && [partner.error ? 'ERROR' : 'SKIP', `Its partner '${partner.name}' cannot run`];
  };
  const isSerial = ({ tests }: Group): boolean => tests.some(({ serial }) => serial);

  while (pending.size + running.size > 0) {
    for (const group of pending) {
      if (!group.after.every((other) => ended.has(other))) continue;
      const obstacles = group.tests.flatMap((test) => {
        const found = obstacle(group, test);
        return found ? [{ test, result: found[0], reason: found[1] }] : [];
      });
      if (obstacles.length > 0) {
        pending.delete(group);
        for (const { test, result, reason } of obstacles) work.pass(test, result, reason);
        finish(
          group,
          obstacles.map(({ result }) => result),
        );
        continue;
      }
      const busy = [...running.keys()];
      const load = busy.reduce((sum, { tests }) => sum + tests.length, group.tests.length);
      // No later test may overtake one that waits for room.
      if (busy.length > 0 && (load > work.jobs || isSerial(group) || busy.some(isSerial))) break;
      pending.delete(group);
      running.set(
        group,
        work.run(group).then((results) => {
          running.delete(group);
          finish(group, results);
        }),
      );
    }
    if (running.size > 0) await Promise.race(running.values());
  }
}
