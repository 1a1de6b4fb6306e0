// What a history keeps of a run's journals.
import { createHash } from 'node:crypto';
import { type Failure, failuresIn } from '../formats/failures.js';
import { describeFailure } from '../formats/lines.js';
import type { Journal, Phase, Shard } from '../journal/model.js';
import { assertTitle, phaseTitle, stableText, uniqueNames } from '../journal/names.js';
import { earlierTry } from '../journal/origin.js';
import { durationOf, factOf, isGood, phasesOf, verdictOf } from '../journal/verdict.js';
import {
  type FailureRecord,
  type MetricRecord,
  type PhaseRecord,
  runFormat,
  type RunRecord,
  runVersion,
  type TestRecord,
} from './run-file.js';

const mostMessages = 20;
const longestMessage = 500;
const longestEvidence = 2000;

type Message = FailureRecord['messages'][number];

export interface Stamps {
  /** These two stand in for what the journals lack. */
  readonly subject?: string;
  readonly scenario?: string;
  readonly shard?: Shard;
  /** For journals that have no time. */
  readonly time: number;
}

const digestOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);

/** It has a test for each journal, in their order. */
export function recordOf(journals: readonly Journal[], stamps: Stamps): RunRecord {
  const unique = uniqueNames();
  const tests = journals.map((journal) => {
    const test = testOf(journal, stamps);
    const setting = `${JSON.stringify([test.scenario, test.arch])} `;
    return { ...test, name: unique(setting + test.name).slice(setting.length) };
  });
  const starts = journals.flatMap(({ start }) => start ?? []);
  const time = starts.length > 0 ? starts.reduce((one, other) => Math.min(one, other)) : stamps.time;
  const subject = journals.map((journal) => factOf(journal, 'subject')).find(Boolean) ?? stamps.subject;
  // A file with no time of its own differs from the same results of another night only by when it was written.
  const essence = tests.map((test) => ({ ...test, failure: test.failure?.digest }));
  const id = digestOf([subject, time, essence]);
  const added = performance.timeOrigin + performance.now();
  return { format: runFormat, version: runVersion, id, subject, time, added, shard: stamps.shard, tests };
}

function testOf(journal: Journal, stamps: Stamps): TestRecord {
  const result = verdictOf(journal);
  const phases = phaseRecordsOf(journal);
  const metrics = metricsOf(journal);
  const hasFailedBefore = journal.earlierTries?.some((each) => !isGood(verdictOf(each))) === true;
  return {
    name: stableText(journal.name),
    scenario: factOf(journal, 'scenario') ?? stamps.scenario,
    arch: factOf(journal, 'system_architecture') ?? factOf(journal, 'arch'),
    result,
    retried: result === 'PASS' && (hasFailedBefore || phases.some(({ retried }) => retried)) ? true : undefined,
    duration: Math.round(durationOf(journal)),
    phases,
    metrics: metrics.length > 0 ? metrics : undefined,
    failure: isGood(result) ? undefined : failureOf(journal),
  };
}

function namedPhases(journal: Journal): { name: string; phase: Phase }[] {
  const unique = uniqueNames();
  return phasesOf(journal).map(({ phase, path }) => ({ name: unique(phaseTitle(path)), phase }));
}

function phaseRecordsOf(journal: Journal): PhaseRecord[] {
  const earlier = (journal.earlierTries ?? []).flatMap(namedPhases);
  const failedBefore = new Set(earlier.filter(({ phase }) => !isGood(phase.result)).map(({ name }) => name));
  // JUnit tells of a case's earlier tries in the case itself.
  const tellsOfTry = ({ entries }: Phase): boolean =>
    entries.some(
      (entry) => entry.kind === 'message' && entry.severity === 'WARNING' && entry.text.startsWith(earlierTry),
    );
  return namedPhases(journal).map(({ name, phase }) => {
    const isRetried = phase.result === 'PASS' && (failedBefore.has(name) || tellsOfTry(phase));
    return { name, result: phase.result, retried: isRetried || undefined };
  });
}

function metricsOf(journal: Journal): MetricRecord[] {
  const unique = uniqueNames();
  const entries = [journal, ...phasesOf(journal).map(({ phase }) => phase)].flatMap((each) => each.entries);
  return entries
    .filter((entry) => entry.kind === 'metric')
    .filter(({ value, tolerance }) => Number.isFinite(value + tolerance))
    .map(({ name, type, value, tolerance }) => ({ name: unique(name), type, value, tolerance }));
}

export function messageOf({ placed, assert }: Failure): Message {
  return { phase: placed && phaseTitle(placed.path), message: assert.message.slice(0, longestMessage) };
}

/** The same for one failure in every run. */
export const signatureOf = ({ phase, message }: Message): string => JSON.stringify([phase, assertTitle(message)]);

function failureOf(journal: Journal): FailureRecord {
  const failures = failuresIn(journal);
  const distinct = new Map(failures.map(messageOf).map((message) => [signatureOf(message), message]));
  const [first] = failures;
  return {
    digest: digestOf([...distinct.keys()].sort()),
    messages: [...distinct.values()].slice(0, mostMessages),
    evidence: first && headAndTail(describeFailure({ ...first.assert, remarks: undefined })),
  };
}

/** The place and the command come first, and the telling part of an output comes last. */
function headAndTail(text: string): string {
  const half = longestEvidence / 2;
  return text.length > longestEvidence ? `${text.slice(0, half)}\n    [...]\n${text.slice(-half)}` : text;
}
