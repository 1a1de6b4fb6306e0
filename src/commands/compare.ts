import { Args, Command, Flags } from '@oclif/core';
import { writeStdout } from '../io/output.js';

export default class Compare extends Command {
  static override summary = 'List regressions, fixes and metrics between two runs. Exits 1 on a regression.';
  static override args = {
    old: Args.string({ description: 'The earlier journal or folder of results.', required: true, ignoreStdin: true }),
    new: Args.string({ description: 'The later one.', required: true, ignoreStdin: true }),
  };
  static override flags = { json: Flags.boolean({ summary: 'Write JSON.' }) };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Compare);
    const { compareRuns } = await import('../journal/compare.js');
    const { readJournals } = await import('../journal/inputs.js');
    const { paintFor } = await import('../formats/colour.js');
    const { writeComparison } = await import('../formats/comparison.js');
    const comparison = compareRuns(readJournals(args.old), readJournals(args.new));
    if (flags.json) writeStdout(`${JSON.stringify({ version: 1, ...comparison }, undefined, 2)}\n`);
    else writeStdout((out) => writeComparison(comparison, out, paintFor(process.stdout)));
    if (comparison.regression) process.exitCode = 1;
  }
}
