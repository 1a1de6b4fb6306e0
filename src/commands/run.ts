import { Args, Command } from '@oclif/core';
import { warn } from './errors.js';
import { requestOf, runFlags, runOptions, treeFlags } from './harness-flags.js';

export const pathArgs = {
  path: Args.string({ description: 'A test, or a folder to search. By default, the current one.', ignoreStdin: true }),
};

export default class Run extends Command {
  static override summary = 'Run tests, and write their reports.';
  static override usage = 'run [PATH...] [--plan NAME] [--results DIR]';
  static override strict = false;
  static override args = pathArgs;
  static override flags = { ...treeFlags, ...runFlags };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Run);
    const [request, options] = [requestOf(argv, flags), await runOptions(flags)];
    const { findAndRun } = await import('../harness/run/suite.js');
    process.exitCode = await findAndRun(request, options, warn);
  }
}
