// The file of --known. docs/history.md describes it.
import dayjs from 'dayjs';
import * as z from 'zod/mini';
import { failuresIn } from '../formats/failures.js';
import { hasExpired } from '../formats/remarks.js';
import { singleLine } from '../io/text.js';
import { partsOfUnfinished } from '../journal/builder.js';
import type { Journal, Known } from '../journal/model.js';
import { doubtFact, factOf, failuresOf, isGood, phasesOf } from '../journal/verdict.js';
import { patternOf, readList } from './lists.js';
import { withRemarks } from './remarks.js';

const text = z.string();
const entrySchema = z.strictObject({
  test: text,
  message: text,
  link: text,
  reason: z.optional(text),
  until: z.optional(text),
});

export interface KnownEntry {
  /** The file and the entry's number. */
  readonly place: string;
  readonly test: RegExp;
  readonly message: RegExp;
  readonly known: Known;
}

export function readKnown(file: string): KnownEntry[] {
  return readList(file, entrySchema, ({ test, message, link, reason, until }, place) => {
    if (link.trim() === '') throw new Error(`${place}.link is empty`);
    // dayjs takes 30 February for a day in March.
    if (until !== undefined && dayjs(until).format('YYYY-MM-DD') !== until) {
      throw new Error(`${place}.until must be a day such as 2027-01-31, not '${until}'`);
    }
    return {
      place: `${file}: ${place}`,
      test: patternOf(test, `${place}.test`),
      message: patternOf(message, `${place}.message`),
      known: { link: singleLine(link).trim(), reason: reason && singleLine(reason).trim(), until },
    };
  });
}

/** Matches the entries against the failures of one run, and remembers which it has used. */
export class KnownFailures {
  private readonly used = new Set<KnownEntry>();
  private readonly refusals: string[] = [];

  constructor(private readonly entries: readonly KnownEntry[]) {}

  /** An entry that still holds comes before one that has expired. */
  find(test: string, message: string): Known | undefined {
    const matching = this.entries.filter((entry) => entry.test.test(test) && describes(entry.message, message));
    for (const entry of matching) this.used.add(entry);
    return (matching.find(({ known }) => !hasExpired(known)) ?? matching[0])?.known;
  }

  /** Gives each failure its link. With `accept`, a test is accepted if they all have one that holds. */
  mark(journal: Journal, accept: boolean): Journal {
    const marked = withRemarks(journal, ({ assert }) => ({ known: this.find(journal.name, assert.message) }));
    if (!accept || !isWhollyKnown(marked)) return marked;
    const doubt = factOf(journal, doubtFact);
    if (doubt === undefined) return { ...marked, accepted: true };
    this.refusals.push(singleLine(`${journal.name} is not accepted, although its failures are known. ${doubt}`));
    return marked;
  }

  /** A sentence for each entry that has expired, or that has matched nothing, and for each test that was not to be believed. */
  complaints(): string[] {
    const ofEntries = this.entries.flatMap((entry) => {
      const { place, known } = entry;
      const faults = [
        hasExpired(known) && `expired on ${known.until ?? ''}`,
        !this.used.has(entry) && 'matches no failure',
      ].filter(Boolean);
      return faults.length > 0 ? `${place} (${known.link}) ${faults.join(', and ')}` : [];
    });
    return [...ofEntries, ...this.refusals];
  }
}

/** A test that broke off quotes its last assert or command. An entry for that does not excuse a new crash or hang. */
function describes(pattern: RegExp, message: string): boolean {
  if (!pattern.test(message)) return false;
  const unfinished = partsOfUnfinished(message);
  if (!unfinished) return true;
  return pattern.test(unfinished.cause) || !pattern.test(unfinished.stoppedAt);
}

function isWhollyKnown(journal: Journal): boolean {
  const shown = failuresIn(journal).map(({ assert }) => assert);
  // These include what fails a phase from within a skipped one.
  const counted = phasesOf(journal).flatMap(({ phase }) => (isGood(phase.result) ? [] : failuresOf(phase)));
  return (
    shown.length > 0 && [...shown, ...counted].every(({ remarks }) => remarks?.known && !hasExpired(remarks.known))
  );
}
