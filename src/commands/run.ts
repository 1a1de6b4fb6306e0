import { Args, Command } from '@oclif/core';
import { warn } from './errors.js';
import { runFlags, runOptions } from './harness-flags.js';

export const pathArgs = {
  path: Args.string({ description: 'A test, or a folder to search. By default, the current one.', ignoreStdin: true }),
};

export default class Run extends Command {
  static override summary = 'Run tests, and write their reports.';
  static override usage = 'run [PATH...] [--results DIR]';
  static override strict = false;
  static override args = pathArgs;
  static override flags = runFlags;

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Run);
    const options = runOptions(flags);
    const paths = argv.length > 0 ? argv.map(String) : ['.'];
    const { discover } = await import('../harness/find/index.js');
    const { runSuite } = await import('../harness/run/suite.js');
    process.exitCode = await runSuite(await discover(paths, options.environment, warn), options, paths.join(', '));
  }
}
