import { basename, join, relative } from 'node:path';
import type { Attachment, Journal } from '../journal/model.js';

/** The path of a submitted file as seen from the report's directory. A name cannot lead out of the journal's. */
export function attachmentPath(journal: Journal, file: Attachment, reportDirectory: string): string {
  const name = basename(file.name);
  return journal.directory === undefined ? name : relative(reportDirectory, join(journal.directory, name));
}
