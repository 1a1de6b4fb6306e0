// Turns what a test left behind into its journal.
import { join } from 'node:path';
import { describeExit, succeeded } from '../../hosts/child.js';
import type { Exit } from '../../hosts/host.js';
import { causeOf } from '../../io/errors.js';
import { readTail } from '../../io/input.js';
import { printable } from '../../io/text.js';
import { JournalBuilder } from '../../journal/builder.js';
import type { Journal, Problem, Time, Zone } from '../../journal/model.js';
import { outputName } from '../../journal/running.js';
import { formatOffset } from '../../journal/time.js';
import { isGood, verdictOf } from '../../journal/verdict.js';
import type { Test } from '../test.js';
import { combine, readTestLogs, type TestLogs } from './journals.js';
import { readCases } from './junit-lines.js';
import { breakdownOf, describeTrouble, doubtOf, type Evidence, type Trouble } from './trouble.js';

export interface Ending {
  readonly exit: Exit;
  /** Why the harness stopped it, or could not see it through. */
  readonly cause?: string;
  readonly start: Time;
  readonly end: Time;
}

export interface Try {
  readonly test: Test;
  /** Its directory of results. */
  readonly folder: string;
  readonly remote: boolean;
  readonly ending: Ending;
  /** The start of its output. */
  readonly head: string;
  /** BURETTE_STRICT is 0 in its environment. */
  readonly lenient: boolean;
}

export interface Judgement {
  readonly journal: Journal;
  /** It asked that no more tests be run. */
  readonly aborted: boolean;
  /** A script started a journal and never ended it, so its cleanup has not run. */
  readonly untidy: boolean;
}

export function localZone(): Zone {
  const offset = -new Date().getTimezoneOffset() || 0;
  return { name: offset === 0 ? 'UTC' : formatOffset(offset), offset };
}

export const hasExited = ({ exit, cause }: Ending): boolean => cause === undefined && succeeded(exit);

/** A test passes only if everything that it left says so. */
export function judge(attempt: Try): Judgement {
  const { test, folder, ending, head, lenient } = attempt;
  const output = printable(readTail(join(folder, outputName)));
  const { logs, unreadable } = logsOf(attempt);
  const hasLibrary = logs.counted.some(({ started }) => started);
  const found = together(recordedBy(logs, ending), readCases(join(folder, outputName), test.name));
  const hasCases = found !== undefined && hasPhase(found);
  const evidence: Evidence = { ...ending, test, folder, logs, unreadable, hasCases, excerpt: head + output, lenient };

  const breakdown = breakdownOf(evidence);
  const journal = breakdown || hasLibrary ? (found ?? emptyJournal()) : withExitStatus(found, attempt, output);
  const trouble = breakdown ?? (isGood(verdictOf(journal)) ? doubtOf(evidence) : undefined);
  const problem = trouble ? problemWith(trouble, journal.problem) : journal.problem;
  // With no phase, the output is all there is to go by.
  const detail = problem?.detail ?? (hasLibrary && hasPhase(journal) ? undefined : output || undefined);
  // A remote clock may differ from ours, and a journal's phases are on its own.
  const start = (hasLibrary ? journal.start : undefined) ?? ending.start;
  return {
    journal: {
      ...journal,
      name: test.name,
      zone: journal.zone.name === undefined && !hasLibrary ? localZone() : journal.zone,
      start,
      end: start + (ending.end - ending.start),
      problem: problem && { message: printable(problem.message), detail },
      directory: folder,
    },
    aborted: logs.counted.some(({ aborted }) => aborted),
    untidy: logs.counted.some(({ owners, ended }) => owners.size > 0 && !ended),
  };
}

function logsOf({ folder, remote, ending }: Try): { logs: TestLogs; unreadable?: string } {
  try {
    return { logs: readTestLogs(folder, remote, hasExited(ending)) };
  } catch (error) {
    return { logs: { counted: [], subjects: [] }, unreadable: causeOf(error) };
  }
}

/** A log that no script started has no end to miss. Its test's exit status tells instead. */
function recordedBy({ counted }: TestLogs, ending: Ending): Journal | undefined {
  const journal = combine(counted);
  const canBeUnfinished = counted.some(({ started, aborted }) => started || aborted);
  return journal && !canBeUnfinished && ending.cause === undefined ? { ...journal, problem: undefined } : journal;
}

const hasPhase = ({ entries }: Journal): boolean => entries.some(({ kind }) => kind === 'phase');
const emptyJournal = (): Journal => ({ name: '', facts: [], zone: localZone(), entries: [] });

function together(first: Journal | undefined, second: Journal | undefined): Journal | undefined {
  if (!first || !second) return first ?? second;
  return { ...first, entries: [...first.entries, ...second.entries], problem: first.problem ?? second.problem };
}

/** A test that does not use the library gets a phase for its exit status, unless its own cases tell as much. */
function withExitStatus(found: Journal | undefined, { test, ending }: Try, output: string): Journal {
  if (found?.problem) return found;
  if (found && hasPhase(found) && (succeeded(ending.exit) || !isGood(verdictOf(found)))) return found;
  const { exit, start, end } = ending;
  const passed = succeeded(exit);
  const journal = new JournalBuilder();
  journal.zone = localZone();
  journal.openPhase({ name: 'Test', type: 'FAIL', start });
  journal.add({
    kind: 'assert',
    time: end,
    passed,
    message: `The script should succeed (Expected 0, got ${exit.kind === 'status' ? exit.status : describeExit(exit)})`,
    command: printable(test.command.at(-1) ?? ''),
    output: passed ? undefined : output || undefined,
  });
  // The files that it submitted belong to its one case.
  const files = found && !hasPhase(found) ? found.entries.filter((entry) => entry.kind === 'file') : [];
  for (const file of files) journal.add(file);
  journal.closePhase(end);
  const own = journal.finish();
  return found && hasPhase(found) ? { ...found, entries: [...found.entries, ...own.entries] } : own;
}

/** The trouble, and where the journal says that the test stopped. */
function problemWith(trouble: Trouble, recorded: Problem | undefined): Problem {
  const cause = describeTrouble(trouble);
  if (recorded?.message.startsWith(cause)) return recorded;
  const [where = ''] = /: it stopped .*/s.exec(recorded?.message ?? '') ?? [];
  return { message: cause + where, detail: recorded?.detail };
}
