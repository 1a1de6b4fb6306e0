// A folder may hold a test's journal and also JUnit that was made of it, or one suite in two JUnit files.
import type { Journal } from './model.js';
import { stableText } from './names.js';
import { isFromJunit } from './origin.js';
import { durationOf, factOf, phasesOf, verdictOf } from './verdict.js';

/** JUnit has a start in whole seconds. */
const secondOf = ({ start }: Journal): number => Math.floor((start ?? 0) / 1000);

/** The same for every run of one test in one setting. */
function testKey(journal: Journal): string {
  const setting = ['subject', 'scenario', 'system_architecture', 'arch'].map((name) => factOf(journal, name));
  return JSON.stringify([stableText(journal.name).replace(/ #\d+$/, ''), ...setting]);
}

/** The same for one run, whatever it is called. A test with no name goes by its path, which depends on the search. */
const runKey = (journal: Journal): string =>
  JSON.stringify([secondOf(journal), durationOf(journal), verdictOf(journal)]);

function suiteKey(journal: Journal): string {
  const cases = phasesOf(journal).map(({ phase }) => [phase.name, phase.result]);
  return JSON.stringify([testKey(journal), runKey(journal), cases]);
}

/** Drops each JUnit suite that is a copy of another, or a report of this or an earlier run of a test with a journal here. */
export function withoutJunitCopies(found: readonly Journal[]): readonly Journal[] {
  if (!found.some(isFromJunit)) return found;
  const originals = found.filter((journal) => !isFromJunit(journal));
  const runs = new Set(originals.filter((journal) => durationOf(journal) > 0).map(runKey));
  const latest = new Map<string, number>();
  for (const journal of originals) {
    latest.set(testKey(journal), Math.max(secondOf(journal), latest.get(testKey(journal)) ?? 0));
  }
  const suites = new Set<string>();
  return found.filter((journal) => {
    if (!isFromJunit(journal)) return true;
    const isReport = runs.has(runKey(journal)) || secondOf(journal) <= (latest.get(testKey(journal)) ?? -1);
    const isCopy = suites.has(suiteKey(journal));
    suites.add(suiteKey(journal));
    return !isReport && !isCopy;
  });
}
