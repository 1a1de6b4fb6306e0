// The journals that a test left, and which of them count.
import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isFile, readBytes } from '../../io/input.js';
import { type Elsewhere, listElsewhere } from '../../journal/elsewhere.js';
import { brokenJournal } from '../../journal/inputs.js';
import { limits } from '../../journal/limits.js';
import { mergeJournals } from '../../journal/merge.js';
import type { Journal } from '../../journal/model.js';
import { readFile } from '../../journal/read.js';
import { type LogOptions, readLog } from '../../journal/read-records.js';
import { text } from '../../journal/record-fields.js';
import { isRecordLog, type RawRecord, recordLogName } from '../../journal/records.js';

/** What a log tells the harness, beyond its journal. */
interface Traces {
  /** The names of the processes that have owned it. None if the log holds only reported results and files. */
  readonly owners: Set<string>;
  /** The scripts that have owned it, by their base names. */
  readonly scripts: Set<string>;
  /** The files that called the library, or that rlImport loaded, spelt as bash spells them. */
  readonly files: Set<string>;
  /** The commands that rlRun ran in a subshell, which may have been in the background. */
  readonly subshellCommands: Set<string>;
  started: boolean;
  /** BURETTE_STRICT was 0. */
  lenient: boolean;
  ended: boolean;
  aborted: boolean;
}

export interface TestLog extends Readonly<Traces> {
  readonly journal: Journal;
  /** Its directory on the test's machine, if that is not the directory of results. */
  readonly elsewhere?: string;
  readonly ancestors: readonly string[];
}

export interface TestLogs {
  readonly counted: readonly TestLog[];
  /** Those that were started below a script with a journal of its own, which runs them as a part of its work. */
  readonly subjects: readonly TestLog[];
}

/** `exited` says that the test ended by itself, with status 0. */
export function readTestLogs(folder: string, remote: boolean, exited: boolean): TestLogs {
  const home = readHome(folder, exited);
  const others = listElsewhere(folder, !remote).map((place) => readElsewhere(place, remote, exited));
  const logs = home ? [home, ...others] : others;
  const isSubject = (log: TestLog): boolean =>
    logs.some((other) => other !== log && isAbove(other, log) && !(isAbove(log, other) && isOlder(log, other)));
  return { counted: logs.filter((log) => !isSubject(log)), subjects: logs.filter(isSubject) };
}

const isAbove = (upper: TestLog, lower: TestLog): boolean => lower.ancestors.some((name) => upper.owners.has(name));
const isOlder = (one: TestLog, other: TestLog): boolean => (one.journal.start ?? 0) <= (other.journal.start ?? 0);

/** An installed BeakerLib writes journal.meta instead of a record log. */
function readHome(folder: string, exited: boolean): TestLog | undefined {
  const path = join(folder, recordLogName);
  if (isFile(path)) {
    const bytes = readBytes(path, limits.bytes);
    if (isRecordLog(bytes)) return { ...readWithTraces(bytes, { directory: folder, exited }), ancestors: [] };
    rmSync(path);
  }
  const [journal] = isFile(join(folder, 'journal.meta')) ? readFile(join(folder, 'journal.meta')) : [];
  return journal && { ...noTraces(), started: true, journal, ancestors: [] };
}

function readElsewhere(
  { log, directory, ancestors, filePrefix }: Elsewhere,
  remote: boolean,
  exited: boolean,
): TestLog {
  const place = { elsewhere: directory, ancestors };
  if (log)
    return { ...readWithTraces(log, { directory: remote ? undefined : directory, exited, filePrefix }), ...place };
  const journal = brokenJournal('unknown', `The journal in ${directory} never ended, and is gone`);
  return { ...noTraces(), started: true, journal, ...place };
}

function noTraces(): Traces {
  const sets = { owners: new Set<string>(), scripts: new Set<string>(), files: new Set<string>() };
  return { ...sets, subshellCommands: new Set(), started: false, lenient: false, ended: false, aborted: false };
}

function readWithTraces(bytes: Buffer, options: LogOptions): Traces & { journal: Journal } {
  const traces = noTraces();
  const shells = new Set<string>();
  const journal = readLog(bytes, { ...options, onRecord: (record) => trace(traces, shells, record) });
  return { ...traces, files: new Set([...traces.files].filter(Boolean).map(text)), journal };
}

/** A process's key is its name and one more number, and an account's id is a key and one more number. */
const withoutLastNumber = (id: string): string => id.slice(0, id.lastIndexOf('.'));

/** `shells` gathers the keys of the scripts' own processes. */
function trace(traces: Traces, shells: Set<string>, record: RawRecord): void {
  const [, kind] = record;
  if (kind === 'start') {
    const [, , , , , key = '', , , script = '', file = '', , strict] = record;
    shells.add(key);
    traces.owners.add(withoutLastNumber(key));
    traces.scripts.add(basename(text(script)));
    traces.files.add(file);
    Object.assign(traces, { started: true, ended: false, lenient: strict === '0' });
  } else if (kind === 'child') {
    const [, , id = '', file = ''] = record;
    shells.add(withoutLastNumber(id));
    traces.files.add(file);
  } else if (kind === 'run') {
    const [, , command, file = '', , , id = ''] = record;
    traces.files.add(file);
    if (!shells.has(withoutLastNumber(id))) traces.subshellCommands.add(text(command));
  } else if (kind === 'assert') {
    const [, , , , , , file = ''] = record;
    traces.files.add(file);
  } else if (kind === 'library') {
    const [, , file = ''] = record;
    traces.files.add(file);
  } else if (kind === 'end') {
    const [, , , strict] = record;
    Object.assign(traces, { ended: true, lenient: strict === '0' });
  } else if (kind === 'abort') {
    traces.aborted = true;
  }
}

/** The journals that count, as one. A wrapper's several journals each put their name before their phases. */
export function combine(counted: readonly TestLog[]): Journal | undefined {
  const journals = counted.filter(({ started }) => started).map(named);
  const reported = counted.find(({ started }) => !started)?.journal;
  if (journals.length === 0) return reported;
  const merged = mergeJournals(journals);
  const problem = journals.find((journal) => journal.problem)?.problem;
  return { ...merged, problem, entries: [...merged.entries, ...(reported?.entries ?? [])] };
}

function named({ journal, scripts }: TestLog): Journal {
  const [script] = scripts;
  return journal.name === 'unknown' && script ? { ...journal, name: script } : journal;
}
