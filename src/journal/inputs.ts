// Reads what the user names: files, folders and stdin.
import { basename, dirname, join, relative, resolve } from 'node:path';
import { blaming, describeError, InputError } from '../io/errors.js';
import { isDirectory, isFile } from '../io/input.js';
import { printable } from '../io/text.js';
import { withConsole } from './console/index.js';
import { withoutJunitCopies } from './duplicates.js';
import type { Entry, Journal, Shard } from './model.js';
import { readFile, theOnly } from './read.js';
import { outputName, withRunningTests } from './running.js';
import { findJournals, isJunitFile, summaryName } from './search.js';

export interface Inputs {
  /** With a journal whose verdict is ERROR in the place of each input that could not be read. */
  readonly journals: readonly Journal[];
  readonly errors: readonly InputError[];
  /** The shards, as `2/3`, that the inputs show to exist but do not include. */
  readonly missingShards: readonly string[];
  /** Those that they include. */
  readonly shards?: readonly Shard[];
  /** The files that were tried. */
  readonly files: readonly string[];
}

/** The journal of a test that left none. */
export function brokenJournal(name: string, message: string, detail?: string): Journal {
  return { name, facts: [], zone: {}, entries: [], problem: { message, detail } };
}

/** A file to read. `folder` is the input in which a search found it. */
interface Source {
  readonly file: string;
  readonly folder?: string;
  /** It is a folder in which the search found nothing. */
  readonly empty?: boolean;
}

/**
 * Reads every input, and goes on after one that is unreadable. `output` is the file that will be written: a search of a
 * folder passes over the JUnit that an earlier call left there.
 */
export function readInputs(
  paths: readonly string[],
  onProgress?: (done: number, total: number) => void,
  output?: string,
): Inputs {
  const groups = paths.map((path) => sourcesIn(path, output));
  const sources = groups.flat();
  const errors: InputError[] = [];
  const shards: Shard[] = [];
  let done = 0;
  const read = (source: Source): readonly Journal[] => {
    onProgress?.(done++, sources.length);
    try {
      return readSource(source, (shard) => shards.push(shard));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
      return [brokenJournal(printable(error.file), printable(`Could not be read: ${error.reason}`))];
    }
  };
  const journals = groups.flatMap((group) =>
    group.length > 1 ? withoutJunitCopies(group.flatMap(read)) : group.flatMap(read),
  );
  return {
    journals,
    errors,
    shards,
    missingShards: missingAmong(shards),
    files: sources.map(({ file }) => resolve(file)),
  };
}

function sourcesIn(path: string, output: string | undefined): Source[] {
  if (path === '-' || !isDirectory(path)) return [{ file: path }];
  const isOldOutput = (file: string): boolean =>
    output !== undefined && resolve(file) === resolve(output) && isJunitFile(file);
  const files = findJournals(path).filter((file) => !isOldOutput(file));
  return files.length > 0 ? files.map((file) => ({ file, folder: path })) : [{ file: path, empty: true }];
}

function readSource({ file, folder, empty }: Source, onShard: (shard: Shard) => void): readonly Journal[] {
  if (empty) throw new InputError(file, 'there is no journal in this directory');
  const found = readFile(file, onShard);
  const journals =
    basename(file) === summaryName ? withRunningTests(found, dirname(file)) : withOwnConsole(found, file);
  // Among many, a test that never set its name goes by its place.
  const place = folder && relative(folder, basename(file).startsWith('journal.') ? dirname(file) : file);
  return journals.map((journal) =>
    place && journal.name === 'unknown' ? { ...journal, name: printable(place) } : journal,
  );
}

/** tmt and the harness leave a test's console log beside its journal. */
function withOwnConsole(journals: readonly Journal[], file: string): readonly Journal[] {
  const log = join(dirname(file), outputName);
  const isOwnJournal = file !== '-' && journals.length === 1 && journals[0]?.directory === resolve(dirname(file));
  if (!isOwnJournal || journals.every(({ entries, problem }) => !problem && !entries.some(hasFailed)) || !isFile(log))
    return journals;
  try {
    return withConsole(journals, log);
  } catch (error) {
    // The verdict does not rest on the log.
    const warning = {
      kind: 'message',
      severity: 'WARNING',
      text: printable(`The console log could not be read: ${describeError(error)}`),
    } as const;
    return journals.map((journal) => ({ ...journal, entries: [...journal.entries, warning] }));
  }
}

const hasFailed = (entry: Entry): boolean => entry.kind === 'phase' && entry.score > 0;

function missingAmong(shards: readonly Shard[]): string[] {
  const plans = new Map(shards.map(({ plan, count }) => [plan, count]));
  return [...plans].flatMap(([plan, count]) =>
    Array.from({ length: count }, (_, index) => index + 1)
      .filter((index) => !shards.some((shard) => shard.plan === plan && shard.index === index))
      .map((index) => `${index}/${count}${plans.size > 1 ? ` of the split ${plan}` : ''}`),
  );
}

/** The journals in a file, a folder, or stdin for `-`. Throws an InputError if any cannot be read. */
export function readJournals(path: string): readonly Journal[] {
  const { journals, errors } = readInputs([path]);
  if (errors[0]) throw errors[0];
  return journals;
}

/** As readJournals, for a path that holds exactly one. */
export function readJournal(path: string): Journal {
  return blaming(path, () => theOnly(readJournals(path)));
}
