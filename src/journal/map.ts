import type { Entry, Journal, Leftovers } from './model.js';

/** The journal with each entry changed, at any depth. A phase comes after its own entries. */
export function mapEntries(journal: Journal, change: (entry: Entry) => Entry): Journal {
  const changeAll = (entries: readonly Entry[]): Entry[] =>
    entries.map((entry) => change(entry.kind === 'phase' ? { ...entry, entries: changeAll(entry.entries) } : entry));
  return { ...journal, entries: changeAll(journal.entries) };
}

/** The leftovers with each of their texts changed. */
export function mapLeftovers(leftovers: Leftovers, change: (text: string) => string): Leftovers {
  const { added, changed, removed, processes, omitted, error } = leftovers;
  return {
    added: added.map(change),
    changed: changed.map(change),
    removed: removed.map(change),
    processes: processes.map(change),
    omitted,
    error: error && change(error),
  };
}
