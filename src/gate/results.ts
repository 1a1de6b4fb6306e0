// Which results answer for a test case.
import type { Journal, Phase, Result } from '../journal/model.js';
import { wholeTest } from '../journal/names.js';
import { isFromJunit } from '../journal/origin.js';
import { factOf, isGood, phasesOf, verdictOf, worse } from '../journal/verdict.js';
import { countsFor } from './subjects.js';

export interface Outcome {
  readonly result: Result;
  readonly time: number;
  readonly scenario?: string;
  readonly arch?: string;
  readonly variant?: string;
}

export class Results {
  private readonly byTestCase = new Map<string, Journal[]>();
  private readonly junitSuites: Journal[] = [];

  constructor(journals: readonly Journal[], subject: string, subjectType: string) {
    for (const journal of journals) {
      if ((factOf(journal, 'subject') ?? subject) !== subject) continue;
      if (!countsFor(factOf(journal, 'subject_type') ?? subjectType, subjectType)) continue;
      const name = factOf(journal, 'testcase') ?? journal.name;
      const group = this.byTestCase.get(name) ?? [];
      group.push(journal);
      this.byTestCase.set(name, group);
      if (isFromJunit(journal)) this.junitSuites.push(journal);
    }
  }

  /** The latest result of a test, or else of a single case of JUnit, for each scenario, architecture and variant. */
  latestOf(testcase: string): Outcome[] {
    const journals = this.byTestCase.get(testcase) ?? this.junitSuites.flatMap((suite) => caseIn(suite, testcase));
    const groups = new Map<string, Journal[]>();
    for (const journal of journals) {
      const { scenario, arch, variant } = settingOf(journal);
      const key = JSON.stringify([scenario, arch, variant]);
      const group = groups.get(key) ?? [];
      group.push(journal);
      groups.set(key, group);
    }
    const outcomes = [...groups.values()].flatMap(outcomeOf);
    // A test that never got to a machine has no architecture, and must not outlive a later run that did.
    const isOutlived = (one: Outcome): boolean =>
      outcomes.some(
        (other) => other.scenario === one.scenario && other.variant === one.variant && other.time > one.time,
      );
    return outcomes.filter((one) => one.arch !== undefined || !isOutlived(one));
  }
}

const timeOf = ({ end, start }: Journal): number => end ?? start ?? 0;

function settingOf(journal: Journal): Pick<Outcome, 'scenario' | 'arch' | 'variant'> {
  return {
    scenario: factOf(journal, 'scenario'),
    arch: factOf(journal, 'system_architecture') ?? factOf(journal, 'arch'),
    variant: factOf(journal, 'system_variant'),
  };
}

/** A suite of just the cases that are called NAME or CLASS.NAME, if it has any. */
function caseIn(suite: Journal, testcase: string): Journal[] {
  const isMeant = ({ name }: Phase): boolean =>
    [name.replace(' / ', '.'), name.slice(name.indexOf(' / ') + 3), `${suite.name}.${name}`, name].includes(testcase);
  const entries = suite.entries.filter((entry) => entry.kind === 'phase' && isMeant(entry));
  return entries.length > 0 ? [{ ...suite, entries, problem: undefined }] : [];
}

/** Of results at the same time, the worst counts. */
function outcomeOf(group: readonly Journal[]): Outcome[] {
  const time = group.reduce((latest, journal) => Math.max(latest, timeOf(journal)), -Infinity);
  const counting = group.filter((journal) => timeOf(journal) === time || hasLastingFailure(journal, group));
  const shortfalls = counting.map(verdictOf).filter((result) => result !== 'PASS');
  const result = shortfalls.length > 0 ? shortfalls.reduce<Result>(worse, 'SKIP') : 'PASS';
  return counting.slice(0, 1).map((journal) => ({ result, time, ...settingOf(journal) }));
}

/** Unrelated JUnit files share a suite's name, such as `pytest`. So a failed case stands until that very case runs again. */
function hasLastingFailure(journal: Journal, group: readonly Journal[]): boolean {
  if (!isFromJunit(journal)) return false;
  const later = group.filter((other) => timeOf(other) > timeOf(journal));
  if (!later.every(isFromJunit)) return false;
  const rerun = new Set(later.flatMap(phasesOf).map(({ phase }) => phase.name));
  const phases = phasesOf(journal).map(({ phase }) => phase);
  return phases.some(({ name, result }) => !isGood(result) && name !== wholeTest && !rerun.has(name));
}
