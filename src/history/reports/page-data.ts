import { type History, type TestHistory, titleOfTrack } from '../judge.js';
import type { PageData, Row } from '../page/data.js';
import type { FailureRecord } from '../run-file.js';
import { aligned, nameOfRun, stripOf } from '../words.js';

/** It has a row for each test, in their order. */
export function pageDataOf(history: History): PageData {
  const indexes = new Map<string, number>();
  const indexOf = (text: string): number => {
    const index = indexes.get(text) ?? indexes.size;
    indexes.set(text, index);
    return index;
  };
  const rows = history.tests.map((test) => rowOf(test, history, indexOf));
  const tracks = history.tracks.map((track) => ({
    title: titleOfTrack(track, history.tracks),
    runs: track.runs.map((run) => nameOfRun(history, run) ?? ''),
  }));
  return { tracks, rows, texts: [...indexes.keys()] };
}

function rowOf(
  { name, state, series, track, metrics, phases }: TestHistory,
  { tracks }: History,
  indexOf: (text: string) => number,
): Row {
  const failures: Record<number, number> = {};
  aligned(series, track.runs, ({ failure }) => failure).forEach((failure, run) => {
    if (failure) failures[run] = indexOf(textOf(failure));
  });
  const orNull = (value: number | undefined): number | null => value ?? null;
  return {
    name,
    state,
    track: tracks.indexOf(track),
    results: stripOf(series, track),
    failures,
    seconds: aligned(series, track.runs, ({ duration }) => Math.round(duration / 10) / 100).map(orNull),
    metrics: metrics.map((metric) => ({
      name: metric.name,
      values: aligned(metric.series, track.runs, ({ value }) => value).map(orNull),
    })),
    phases: phases.map((phase) => ({ name: phase.name, state: phase.state, results: stripOf(phase.series, track) })),
  };
}

/** The evidence starts with the first message. */
export function textOf({ messages, evidence }: FailureRecord): string {
  const texts = messages.map(({ phase, message }, index) => {
    const text = index === 0 ? (evidence ?? message) : message;
    return phase === undefined ? text : `${phase}: ${text}`;
  });
  return texts.join('\n');
}
