import { relative } from 'node:path';
import type { Sink } from '../io/output.js';
import { jsonFormat, jsonVersion } from '../journal/json-schema.js';
import type { Entry, Journal } from '../journal/model.js';
import { verdictOf } from '../journal/verdict.js';
import type { WriteOptions } from './options.js';

/** Writes the model as it is, one entry per line. docs/json.md describes it. */
export function writeJson(journals: readonly Journal[], out: Sink, options: WriteOptions = {}): void {
  out(`{"format":"${jsonFormat}","version":${jsonVersion},"journals":[`);
  for (const [index, journal] of journals.entries()) {
    out(index > 0 ? ',\n' : '\n');
    writeJsonJournal(journal, out, options);
  }
  out('\n]}\n');
}

function writeJsonJournal(journal: Journal, out: Sink, options: WriteOptions): void {
  const { name, facts, start, end, zone, problem, entries } = journal;
  const directory = journal.directory && (relative(options.directory ?? '.', journal.directory) || '.');
  writeWithEntries({ name, result: verdictOf(journal), facts, start, end, zone, problem, directory }, entries, out);
}

function writeWithEntries(fields: object, entries: readonly Entry[], out: Sink): void {
  out(`${JSON.stringify(fields).slice(0, -1)},"entries":[`);
  for (const [index, entry] of entries.entries()) {
    out(index > 0 ? ',\n' : '\n');
    if (entry.kind === 'phase') writeWithEntries({ ...entry, entries: undefined }, entry.entries, out);
    else out(JSON.stringify(entry));
  }
  out(']}');
}
