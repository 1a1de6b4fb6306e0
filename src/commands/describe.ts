import { Command } from '@oclif/core';
import { layered, localContext, parseContext } from '../fmf/context.js';
import { InputError } from '../io/errors.js';
import { writeStdout } from '../io/output.js';
import { reportError } from './errors.js';
import { contextFlag } from './harness-flags.js';
import { scriptArgs } from './lint.js';

export default class Describe extends Command {
  static override summary = "Write a test's plan as Markdown, without running it.";
  static override strict = false;
  static override args = scriptArgs;
  static override flags = { context: contextFlag };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Describe);
    const context = layered(localContext(), parseContext(flags.context));
    const { forEachScript } = await import('../lint/files.js');
    const { describeTest } = await import('../lint/describe/index.js');
    const plans: string[] = [];
    // In a folder, the libraries and helpers beside the tests have no plan.
    await forEachScript(
      argv.map(String),
      (subject, named) => (named || subject.isTest) && plans.push(describeTest(subject, context)),
      reportError,
    );
    if (plans.length === 0 && !process.exitCode)
      throw new InputError(argv.join(', '), 'no script there starts a journal');
    writeStdout(plans.join('\n'));
  }
}
