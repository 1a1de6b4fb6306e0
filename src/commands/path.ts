import { Command } from '@oclif/core';
import { writeStdout } from '../io/output.js';
import { libraryPath } from '../paths.js';

export default class Path extends Command {
  static override summary = 'Print the path of beakerlib.sh.';
  static override examples = ['. "$(<%= config.bin %> path)"'];

  async run(): Promise<void> {
    await this.parse(Path);
    writeStdout(`${libraryPath}\n`);
  }
}
