// The state of a test or a phase. docs/history.md has the table.
import type { Result } from '../journal/model.js';
import { isGood } from '../journal/verdict.js';
import type { Run, Series } from './runs.js';

/** The most pressing first. */
export const states = ['newly-failing', 'failing', 'flaky', 'fixed', 'missing', 'skipped', 'passing'] as const;
export type State = (typeof states)[number];

export interface Standing {
  readonly state: State;
  /** If it fails now: the first of the runs in a row in which it has. */
  readonly since?: number;
  /** What makes it flaky. */
  readonly why?: string;
}

interface Outcome {
  readonly result: Result;
  readonly retried?: boolean;
}

/** Only so many of its last runs can make it flaky, or it would stay so for ever. */
export const recentRuns = 10;
const flakyChanges = 4;

/** `lastRun` is that of its scenario and architecture. */
export function standingOf(series: Series<Outcome>, lastRun: number | undefined, runs: readonly Run[]): Standing {
  const { items } = series;
  const now = items.at(-1)?.result;
  if (now === undefined || series.runs.at(-1) !== lastRun) return { state: 'missing' };
  const since = series.runs[startOfStreak(items)];
  const why = signOfFlakiness(series, runs);
  if (why) return { state: 'flaky', since, why };

  const failedBefore = !isGood(items.at(-2)?.result ?? 'PASS');
  if (!isGood(now)) return { state: failedBefore ? 'failing' : 'newly-failing', since };
  if (now === 'SKIP') return { state: 'skipped' };
  return { state: failedBefore ? 'fixed' : 'passing' };
}

/** The index of the first of the failures at the end. It is past the end if the last is none. */
export const startOfStreak = (items: readonly Outcome[]): number =>
  items.findLastIndex(({ result }) => isGood(result)) + 1;

function signOfFlakiness(series: Series<Outcome>, runs: readonly Run[]): string | undefined {
  const indexes = series.runs.slice(-recentRuns);
  const recent = series.items
    .slice(-recentRuns)
    .map(({ result, retried }, at) => ({ result, retried, run: runs[indexes[at] ?? -1] }));
  const retry = recent.findLast(({ retried }) => retried);
  if (retry) return `it passed on a retry in ${retry.run?.name ?? ''}`;

  // A skip is neither a pass nor a failure.
  const decided = recent.filter(({ result }) => result !== 'SKIP');
  const passedFor = new Set(decided.filter(({ result }) => result === 'PASS').map(({ run }) => run?.subject));
  const torn = decided.find(
    ({ result, run }) => result !== 'PASS' && run?.subject !== undefined && passedFor.has(run.subject),
  );
  if (torn) return `it both passed and failed for ${torn.run?.name ?? ''}`;

  const passes = decided.map(({ result }) => result === 'PASS');
  const changes = passes.filter((passed, at) => at > 0 && passed !== passes[at - 1]).length;
  return changes >= flakyChanges ? `it changed ${changes} times in its last ${recent.length} runs` : undefined;
}
