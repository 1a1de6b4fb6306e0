import { Command } from '@oclif/core';
import { InputError } from '../io/errors.js';
import { writeStdout } from '../io/output.js';
import { reportError } from './errors.js';
import { scriptArgs } from './lint.js';

export default class Describe extends Command {
  static override summary = "Write a test's plan as Markdown, without running it.";
  static override strict = false;
  static override args = scriptArgs;

  async run(): Promise<void> {
    const { argv } = await this.parse(Describe);
    const { forEachScript } = await import('../lint/files.js');
    const { describeTest } = await import('../lint/describe/index.js');
    const plans: string[] = [];
    // In a folder, the libraries and helpers beside the tests have no plan.
    await forEachScript(
      argv.map(String),
      (subject, named) => (named || subject.isTest) && plans.push(describeTest(subject)),
      reportError,
    );
    if (plans.length === 0 && !process.exitCode)
      throw new InputError(argv.join(', '), 'no script there starts a journal');
    writeStdout(plans.join('\n'));
  }
}
