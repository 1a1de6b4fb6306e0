import { Args, Command, Flags } from '@oclif/core';
import { select, selectorHelp } from '../hosts/nodes/selectors.js';
import { writeStdout } from '../io/output.js';

export default class Env extends Command {
  static override summary = 'Query the test environment. Also installed as testenv.';
  static override description = selectorHelp;
  static override strict = false;
  static override args = {
    selector: Args.string({ description: 'What to ask, and of which node.', required: true, ignoreStdin: true }),
  };
  static override flags = {
    filename: Flags.string({
      char: 'f',
      summary: 'Instead of testenv.xml in $WORKSPACE or the current directory.',
      helpValue: 'FILE',
    }),
  };

  async run(): Promise<void> {
    const { raw, flags } = await this.parse(Env);
    writeStdout(
      select(
        raw.flatMap((token) => (token.type === 'arg' ? token.input : [])),
        flags.filename,
      ),
    );
  }
}
