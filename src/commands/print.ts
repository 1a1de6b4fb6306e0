import { Args, Command } from '@oclif/core';
import { paintFor } from '../formats/colour.js';
import { writeStdout } from '../io/output.js';

export default class Print extends Command {
  static override summary = 'Show journals as text.';
  static override strict = false;
  static override args = { input: Args.string({ required: true, ignoreStdin: true }) };

  async run(): Promise<void> {
    const { argv } = await this.parse(Print);
    const { readJournal } = await import('../journal/read.js');
    const { writers } = await import('../formats/index.js');
    const journals = (argv as string[]).map(readJournal);
    writeStdout((out) => {
      writers.text(journals, out, { paint: paintFor(process.stdout) });
    });
  }
}
