import { dirname } from 'node:path';
import { Args, Command, Flags } from '@oclif/core';
import { type Producer, writeAtomically, writeStdout } from '../io/output.js';

export default class Convert extends Command {
  static override summary = 'Convert journals to another format.';
  static override strict = false;
  static override args = { input: Args.string({ required: true, ignoreStdin: true }) };
  static override flags = {
    to: Flags.option({ options: ['junit', 'xml', 'text'] as const, required: true })(),
    output: Flags.string({ char: 'o', helpValue: 'FILE' }),
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Convert);
    const { readJournal } = await import('../journal/read.js');
    const { writers } = await import('../formats/index.js');
    const journals = (argv as string[]).map(readJournal);
    const produce: Producer = (out) => {
      writers[flags.to](journals, out, { directory: dirname(flags.output ?? '.') });
    };
    if (flags.output) writeAtomically(flags.output, produce);
    else writeStdout(produce);
  }
}
