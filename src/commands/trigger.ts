import { Args, Command } from '@oclif/core';
import { argumentsOfTrigger } from '../harness/events/arguments.js';
import { writeStdout } from '../io/output.js';
import { warn } from './errors.js';
import { hookFlags, runOptions } from './harness-flags.js';

export default class Trigger extends Command {
  static override summary = 'Run the tests that an event calls for.';
  static override description =
    'Run it in the folder that holds hooks/ and tests/. Options that are not listed here, and all after --, go to the hook.';
  static override usage = 'trigger HOOK [--arch ARCH]... [--dry-run] [ARG...]';
  static override args = {
    hook: Args.string({ description: 'A folder in hooks/.', required: true, ignoreStdin: true }),
  };
  static override flags = hookFlags;

  async run(): Promise<void> {
    const { ours, theirs } = argumentsOfTrigger(this.argv, hookFlags);
    const { args, flags } = await this.parse(Trigger, [...theirs.slice(0, 1), ...ours]);
    const event = { hook: args.hook, arguments: theirs.slice(1), arches: flags.arch ?? [] };
    const { trigger } = await import('../harness/events/trigger.js');
    process.exitCode = await trigger(
      event,
      { ...(await runOptions(flags)), labels: flags.label ?? [], list: flags['dry-run'] ? writeStdout : undefined },
      warn,
    );
  }
}
