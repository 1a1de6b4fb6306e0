// Gives each failed rlRun the output that it left in the test's console log.
import { closeSync, openSync, readSync } from 'node:fs';
import { groupBy } from '../../io/collections.js';
import { decodeBytes } from '../../io/decode.js';
import { blaming } from '../../io/errors.js';
import { printable } from '../../io/text.js';
import { mapEntries } from '../map.js';
import type { Assert, Journal } from '../model.js';
import { formatClock } from '../time.js';
import { phasesOf } from '../verdict.js';
import { findSpans, keyLength, type Span } from './spans.js';

// As much as the library keeps of a capture.
const mostBytes = 8192;
const mostLines = 50;
/** The output of more failures than this would make a report too large to open. */
const mostExcerpts = 2000;

interface Failure {
  readonly assert: Assert;
  readonly clock: string;
}

const keyOf = ({ message }: Assert): string => (message.split(/[\r\n]/, 1)[0] ?? '').slice(0, keyLength).trimEnd();

/** The log is read only if something needs it. Throws an InputError. */
export function withConsole(journals: readonly Journal[], path: string): Journal[] {
  const failures = journals.flatMap(failedCommandsIn);
  const isUnexplained = ({ problem, stoppedAt }: Journal): boolean =>
    problem !== undefined && problem.detail === undefined && stoppedAt !== undefined;
  if (!failures.some(({ assert }) => assert.output === undefined) && !journals.some(isUnexplained))
    return [...journals];
  return blaming(path, () => {
    const byKey = groupBy(failures, ({ assert }) => keyOf(assert));
    const { failed, unfinished } = findSpans(path, new Set(byKey.keys()));
    const pairs = [...byKey].flatMap(([key, namesakes]) => pair(namesakes, failed.get(key) ?? []));
    const lacking = pairs.filter(([assert]) => assert.output === undefined).slice(0, mostExcerpts);
    const explained = new Map(lacking.map(([assert, span]) => [assert, withOutput(assert, span, path)]));
    const lastWords = unfinished && journals.length === 1 ? excerptOf(path, unfinished, 0) : '';
    return journals.map((journal) => ({
      ...mapEntries(journal, (entry) => (entry.kind === 'assert' ? (explained.get(entry) ?? entry) : entry)),
      problem:
        journal.problem && isUnexplained(journal) && lastWords
          ? { ...journal.problem, detail: lastWords }
          : journal.problem,
    }));
  });
}

/** In the order of their verdicts. */
function failedCommandsIn(journal: Journal): Failure[] {
  const entries = phasesOf(journal).flatMap(({ phase }) => (phase.score > 0 || phase.waived ? phase.entries : []));
  const failed = entries.filter((entry) => entry.kind === 'assert').filter(({ passed, command }) => !passed && command);
  const inOrder = failed.toSorted((one, other) => (one.time ?? 0) - (other.time ?? 0));
  return inOrder.map((assert) => ({ assert, clock: formatClock(assert.time, journal.zone) }));
}

/**
 * Failures and spans with the same message belong together in their order. If their numbers differ, the log is of more
 * than this journal, or lacks something. Then only the clock can tell, and no output is better than another command's.
 */
function pair(failures: readonly Failure[], spans: readonly Span[]): (readonly [Assert, Span])[] {
  const zip = (some: readonly Failure[], others: readonly Span[]): (readonly [Assert, Span])[] =>
    some.flatMap(({ assert }, index) => {
      const span = others[index];
      return span && some.length === others.length ? [[assert, span] as const] : [];
    });
  if (failures.length === spans.length) return zip(failures, spans);
  const spansAt = groupBy(spans, ({ clock }) => clock);
  return [...groupBy(failures, ({ clock }) => clock)].flatMap(([clock, some]) => zip(some, spansAt.get(clock) ?? []));
}

function withOutput(assert: Assert, span: Span, path: string): Assert {
  const output = excerptOf(path, span, linesOfAnnouncement(assert));
  if (output === '') return { ...assert, evidence: assert.evidence ?? 'The command printed nothing to the console.' };
  return { ...assert, output, parallel: assert.parallel ?? (span.overlaps || undefined) };
}

/** How many lines the BEGIN line has beyond its first. It holds the command, and the comment if there is one. */
function linesOfAnnouncement({ message, command = '' }: Assert): number {
  const breaksIn = (text: string): number => text.split('\n').length - 1;
  return breaksIn(message) + (message.startsWith(`Command '${command}'`) ? 0 : breaksIn(command));
}

function excerptOf(path: string, { start, end }: Span, skippedLines: number): string {
  const from = Math.max(start, end - 4 * mostBytes);
  const text = printable(decodeBytes(readRange(path, from, end)));
  // `rlRun -l` logs what it has captured once more.
  const [own = ''] = text.split(/:: \[.{10}\] :: \[ +LOG +\] :: Output of '/, 1);
  const lines = own.split(/\r*\n/).slice(from === start ? skippedLines : 0);
  // A progress bar draws over its own line.
  const shown = lines.map((line) => line.replace(/\r+$/, '')).map((line) => line.slice(line.lastIndexOf('\r') + 1));
  return shown.join('\n').trimEnd().split('\n').slice(-mostLines).join('\n').slice(-mostBytes);
}

function readRange(path: string, from: number, to: number): Buffer {
  const fd = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(Math.max(0, to - from));
    return bytes.subarray(0, readSync(fd, bytes, 0, bytes.length, from));
  } finally {
    closeSync(fd);
  }
}
