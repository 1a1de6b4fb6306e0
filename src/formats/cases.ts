// A journal as the flat list of test cases that JUnit and TAP want.
import type { Entry, Journal, Phase } from '../journal/model.js';
import { phaseTitle, uniqueNames } from '../journal/names.js';
import { durationOf, failuresOf, phasesOf, problemOf } from '../journal/verdict.js';
import { describeFailure, describeProblem } from './lines.js';

export interface Outcome {
  readonly kind: 'failure' | 'error' | 'skipped';
  /** The result behind it, such as WARN. */
  readonly type: string;
  readonly message: string;
  readonly detail?: string;
}

export interface Case {
  readonly name: string;
  readonly duration: number;
  /** None for a pass. */
  readonly outcome?: Outcome;
  /** Its own log. Inner phases are cases of their own, and are passed over. */
  readonly entries: readonly Entry[];
}

const wholeTest = '(whole test)';

/** One case per phase, and one for a problem of the whole test unless an unfinished phase already reports it. */
export function casesOf(journal: Journal): Case[] {
  const unique = uniqueNames();
  const problem = problemOf(journal);
  const broken: Outcome | undefined = problem && {
    kind: 'error',
    type: 'ERROR',
    message: problem.message,
    detail: describeProblem(problem),
  };
  const cases = phasesOf(journal).map(({ phase, path }): Case => ({
    name: unique(phaseTitle(path)),
    duration: durationOf(phase),
    outcome: phase.unfinished && phase.result === 'ERROR' && broken ? broken : outcomeOf(phase),
    entries: phase.entries,
  }));
  if (broken && !cases.some(({ outcome }) => outcome === broken)) {
    cases.push({ name: unique(wholeTest), duration: 0, outcome: broken, entries: [] });
  }
  return cases;
}

function outcomeOf(phase: Phase): Outcome | undefined {
  const type = phase.result;
  if (type === 'PASS') return undefined;
  if (type === 'SKIP') return { kind: 'skipped', type, message: phase.reason ?? 'skipped' };
  const failures = failuresOf(phase);
  const message = failures[0]?.message ?? phase.reason ?? `The phase ended as ${type}`;
  return {
    kind: type === 'FAIL' ? 'failure' : 'error',
    type,
    message,
    detail: failures.map(describeFailure).join('\n\n') || message,
  };
}
