// The wording that the reports of a history share.
import { formatDuration } from '../io/durations.js';
import { plural, singleLine } from '../io/text.js';
import type { Result } from '../journal/model.js';
import type { History, PhaseHistory, TestHistory } from './judge.js';
import { letters } from './page/data.js';
import type { Series, Track } from './runs.js';
import { type Standing, states } from './states.js';

export const nameOfRun = ({ runs }: History, index: number | undefined): string | undefined => runs[index ?? -1]?.name;

/** Such as `12 runs, from a to b`. */
export function describeSpan({ runs }: History): string {
  const [first, last] = [runs[0]?.name ?? '', runs.at(-1)?.name ?? ''];
  return runs.length === 1 ? `1 run, ${last}` : `${plural(runs.length, 'run')}, from ${first} to ${last}`;
}

/** Such as `1 newly-failing, 20 passing`. */
export function countStates(tests: readonly Standing[]): string {
  const counts = states.map((state) => [tests.filter((test) => test.state === state).length, state] as const);
  return counts
    .filter(([count]) => count > 0)
    .map((pair) => pair.join(' '))
    .join(', ');
}

/** A value for each of these runs, or none where the series lacks it. */
export function aligned<Item, Value>(
  series: Series<Item>,
  runs: readonly number[],
  valueOf: (item: Item) => Value,
): (Value | undefined)[] {
  let at = 0;
  return runs.map((run) => {
    while ((series.runs[at] ?? Infinity) < run) at++;
    const item = series.runs[at] === run ? series.items[at] : undefined;
    return item && valueOf(item);
  });
}

/** A letter for each of the track's last runs, oldest first. */
export function stripOf(series: Series<{ result: Result }>, { runs }: Track, count = runs.length): string {
  return aligned(series, runs.slice(-count), ({ result }) => letters[result])
    .map((letter) => letter ?? ' ')
    .join('');
}

/** Why it is in its state. */
export function notesOn(test: TestHistory | PhaseHistory, history: History): string[] {
  const changedIn = 'changedIn' in test ? nameOfRun(history, test.changedIn) : undefined;
  const notes = [
    test.why,
    test.since === undefined ? undefined : `failing since ${nameOfRun(history, test.since) ?? ''}`,
    changedIn && `its failure changed in ${changedIn}`,
    test.state === 'missing' ? `last seen in ${nameOfRun(history, test.series.runs.at(-1)) ?? ''}` : undefined,
  ];
  return notes.flatMap((note) => note ?? []);
}

/** What fails in it now, on one line each. */
export function failuresNow({ state, series }: TestHistory): string[] {
  const messages = state === 'missing' ? [] : (series.items.at(-1)?.failure?.messages ?? []);
  return messages.map(({ phase, message }) => singleLine(phase === undefined ? message : `${phase}: ${message}`));
}

/** A duration or a metric that has become clearly worse. */
export interface Decline {
  readonly test: TestHistory;
  /** None for the duration. */
  readonly metric?: string;
  readonly now: number;
  readonly median: number;
}

export function declinesIn({ tests }: History): Decline[] {
  return tests.flatMap((test) => [
    ...(test.slower ? [{ test, ...test.slower }] : []),
    ...test.metrics.flatMap(({ name, worse }) => (worse ? { test, metric: name, ...worse } : [])),
  ]);
}

export function describeDecline({ metric, now, median }: Decline): string {
  if (metric === undefined) return `it took ${formatDuration(now)}, against a median of ${formatDuration(median)}`;
  return `${singleLine(metric)} is ${now}, against a median of ${Number(median.toPrecision(6))}`;
}

/** Whether it belongs on top of a report. */
export const isNotable = ({ state }: TestHistory): boolean => state !== 'passing' && state !== 'skipped';
