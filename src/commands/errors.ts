import { describeError, logOf } from '../io/errors.js';
import { writeStderr } from '../io/output.js';
import { indent } from '../io/text.js';

export function reportError(error: unknown): void {
  // oclif adds a pointer to the help on a line of its own.
  writeStderr(`burette: ${describeError(error).replace(/ ?See more help with --help$/, ' (see --help)')}\n`);
  const log = logOf(error);
  if (log) writeStderr(`${indent(log, '  | ')}\n`);
  process.exitCode = 2;
}

export function reportErrors(errors: readonly unknown[]): void {
  errors.forEach(reportError);
}

const warned = new Set<string>();

export function warn(text: string): void {
  if (warned.has(text)) return;
  warned.add(text);
  writeStderr(`burette: warning: ${describeError(new Error(text))}\n`);
}
