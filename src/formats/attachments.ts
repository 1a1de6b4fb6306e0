import { basename, join, relative } from 'node:path';
import type { Attachment, Journal } from '../journal/model.js';

// Where the harness keeps the files of a journal that lay outside the results.
const keptByHarness = /^elsewhere\/\d+\.\d*\/file-[^/]*$/;

/** The path of a submitted file as seen from the directory `from`. A name cannot lead out of the journal's. */
export function attachmentPath(journal: Journal, file: Attachment, from: string): string {
  const name = keptByHarness.test(file.name) ? file.name : basename(file.name);
  return journal.directory === undefined ? name : relative(from, join(journal.directory, name));
}
