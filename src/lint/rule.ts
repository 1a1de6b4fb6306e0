import type { PhaseFindings } from './flow.js';
import type { Command, Script } from './script.js';
import type { Arguments, Signature } from './signatures.js';
import type { Surroundings } from './surroundings.js';

/** An error is a certain mistake. */
export type Severity = 'error' | 'warning';

export interface Complaint {
  /** An index into the script's text. */
  readonly at: number;
  readonly severity: Severity;
  readonly message: string;
}

/** A call to one of the library's functions that the test has not replaced. */
export interface Call extends Command, Arguments {
  readonly name: string;
  readonly signature: Signature;
}

export interface Subject extends Surroundings {
  readonly script: Script;
  readonly calls: readonly Call[];
  /** The code of the script and of all that it brings in. */
  readonly allCode: string;
  /** It starts a journal, so it is no library or child script that runs in the midst of another's phases. */
  readonly isTest: boolean;
  readonly phases: PhaseFindings;
  /** The index of its first carriage return at the end of a line. */
  readonly carriageReturn?: number;
}

export interface Rule {
  readonly id: string;
  /** For docs/lint-rules.md, as are the examples. Each stands inside a phase, unless it starts the journal itself. */
  readonly summary: string;
  readonly bad: string;
  readonly good: string;
  /** It needs no syntax tree, so it also sees a script that does not parse. */
  readonly always?: boolean;
  check(subject: Subject): readonly Complaint[];
}

export const error = ({ node }: { readonly node: { readonly at: number } }, message: string): Complaint => ({
  at: node.at,
  severity: 'error',
  message,
});
export const warning = (where: Parameters<typeof error>[0], message: string): Complaint => ({
  ...error(where, message),
  severity: 'warning',
});
