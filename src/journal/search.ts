// Finds the journals in a folder of results.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { narrow } from '../io/decode.js';
import { isDirectory, isFile, readBytes, readStart } from '../io/input.js';
import { ownerMark } from '../io/owned.js';
import { jsonFormat } from './json-schema.js';
import { limits } from './limits.js';
import { headOf, rootElement, stateIn } from './read.js';
import { isJunitRoot } from './read-junit.js';
import { junitMarker } from './read-junit-lines.js';
import { recordLogName } from './records.js';

/** The file by which a directory of results is known to be ours, and to hold no tests. */
export const resultsMark = '.burette-results';
/** The files by which a folder is Burette's own output, and so no part of a suite, even if it lies in one. */
export const outputMarks = [resultsMark, ownerMark];
export const isOwnOutput = (folder: string): boolean => outputMarks.some((mark) => existsSync(join(folder, mark)));
/** What the name of each file in a history ends with. */
export const runFileEnding = '.burette-run.json';
/** The harness's summary, which holds every journal below it. */
export const summaryName = 'results.json';

const readHead = (path: string): string => headOf(readStart(path, 4096));

export const isJunitFile = (path: string): boolean => isFile(path) && isJunitRoot(rootElement(readHead(path)));

/** Whether a file that lies about is meant as a journal. A doubtful one is, so that it is reported and not overlooked. */
function isLooseJournal(path: string): boolean {
  try {
    if (/\.xml$/i.test(path)) {
      const root = rootElement(readHead(path));
      return root === undefined || root === 'BEAKER_TEST' || isJunitRoot(root);
    }
    if (/\.(?:txt|log|out)$/i.test(path)) return narrow(readBytes(path, limits.bytes)).includes(`${junitMarker} test`);
    return path.endsWith('.records');
  } catch {
    return !/\.(?:txt|log|out)$/i.test(path);
  }
}

/** The one file to read in a test's own directory. BeakerLib's XML may be stale, or the output of a template. */
function ownJournal(directory: string, names: ReadonlySet<string>): string | undefined {
  const xml = join(directory, 'journal.xml');
  if (names.has(recordLogName)) return join(directory, recordLogName);
  if (!names.has('journal.meta')) return names.has('journal.xml') ? xml : undefined;
  const fresh =
    isFile(xml) && (stateIn(directory) ?? 'complete') === 'complete' && rootElement(readHead(xml)) === 'BEAKER_TEST';
  return fresh ? xml : join(directory, 'journal.meta');
}

/** The files to read, in name order. A folder that cannot be listed is among them, so that reading it gives the error. */
export function findJournals(directory: string, seen = new Set<string>()): string[] {
  let entries, own;
  try {
    const real = realpathSync.native(directory);
    if (seen.has(real)) return [];
    seen.add(real);
    entries = readdirSync(directory, { withFileTypes: true });
    const names = new Set(entries.map(({ name }) => name));
    const summary = join(directory, summaryName);
    // Beside a test's own log, it is a file that the test submitted.
    const hasLog = names.has(recordLogName) || names.has('journal.meta');
    if (!hasLog && isFile(summary) && readHead(summary).includes(`"${jsonFormat}"`)) return [summary];
    own = ownJournal(directory, names);
  } catch {
    return [directory];
  }
  // Beside a test's journal lie its backups and submitted files, which may look like journals.
  const isTests = entries.some(({ name }) =>
    [recordLogName, 'journal.meta', 'TestResults', 'journal.txt'].includes(name),
  );
  // An fmf test, which has metadata.yaml, keeps its own files in data/.
  const ownFolders = entries.some(({ name }) => name === 'metadata.yaml')
    ? /^(?:backup|elsewhere$|data$)/
    : /^(?:backup|elsewhere$)/;
  const found = entries
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules' && name !== 'journal.xml')
    .sort((one, other) => (one.name < other.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(directory, entry.name);
      const linked = entry.isSymbolicLink();
      if (linked ? isDirectory(path) : entry.isDirectory())
        return own && ownFolders.test(entry.name) ? [] : findJournals(path, seen);
      return !(own && isTests) && (linked ? isFile(path) : entry.isFile()) && isLooseJournal(path) ? [path] : [];
    });
  return own ? [own, ...found] : found;
}
