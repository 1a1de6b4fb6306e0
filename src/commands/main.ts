import { run, settings } from '@oclif/core';
import { describeError } from '../io/errors.js';
import { writeStderr } from '../io/output.js';
import { packageRoot } from '../paths.js';

export function reportError(error: unknown): void {
  // oclif adds a pointer to the help on a line of its own.
  writeStderr(`burette: ${describeError(error).replace(/ ?See more help with --help$/, ' (see --help)')}\n`);
  process.exitCode = 2;
}

/** Runs the command line. Every error ends as one line and status 2. */
export async function main(argv: readonly string[]): Promise<void> {
  // Or oclif would look for the TypeScript sources when NODE_ENV is `test` or `development`.
  settings.enableAutoTranspile = false;
  try {
    await run([...argv], packageRoot);
  } catch (error) {
    reportError(error);
  }
}
