import { run, settings } from '@oclif/core';
import { packageRoot } from '../paths.js';
import { reportError } from './errors.js';

export { Help } from './help.js';
export { commands } from './index.js';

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
