import type { Entry, Journal } from './model.js';

/** The journal with each entry changed, at any depth. A phase comes after its own entries. */
export function mapEntries(journal: Journal, change: (entry: Entry) => Entry): Journal {
  const changeAll = (entries: readonly Entry[]): Entry[] =>
    entries.map((entry) => change(entry.kind === 'phase' ? { ...entry, entries: changeAll(entry.entries) } : entry));
  return { ...journal, entries: changeAll(journal.entries) };
}
