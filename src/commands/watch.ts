import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Args, Command, Flags } from '@oclif/core';
import { parseDuration } from '../io/durations.js';
import { InputError } from '../io/errors.js';
import { reportError, warn } from './errors.js';
import { hookFlags, repeatable, runOptions } from './harness-flags.js';

export default class Watch extends Command {
  static override summary = 'Poll for events, and trigger their hooks.';
  static override description =
    "A hook says what to poll in its watch.yaml, or has a program called watcher. Each event's results go to RESULTS/HOOK/NUMBER.";
  static override usage = 'watch [HOOK...] [--interval TIME] [--batch]';
  static override strict = false;
  static override args = {
    hook: Args.string({ description: 'By default, every hook that has something to watch.', ignoreStdin: true }),
  };
  static override flags = {
    interval: Flags.string({
      summary: 'Poll again and again, with this pause. Without it, poll once.',
      helpValue: 'TIME',
    }),
    once: Flags.boolean({ summary: 'Poll once, as for cron. This is the default.', exclusive: ['interval'] }),
    batch: Flags.boolean({ summary: 'Trigger a hook once for all of its new events.' }),
    state: Flags.string({
      summary: 'Where to remember what has been handled.',
      default: '.burette-watch',
      helpValue: 'DIR',
    }),
    git: repeatable('Also watch this git repository, for the hooks that are named.', 'URL'),
    yum: repeatable('Likewise, a yum repository.', 'URL'),
    apt: repeatable('Likewise, the folder of an apt repository that holds its Release.', 'URL'),
    ...hookFlags,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Watch);
    const { listHooks } = await import('../harness/events/hooks.js');
    const { interruptedStatus } = await import('../harness/run/suite.js');
    const { trigger } = await import('../harness/events/trigger.js');
    const { watchOnce } = await import('../harness/events/watch.js');
    const { perArch, readWatched } = await import('../harness/events/watch-settings.js');
    const [options, arches] = [{ ...runOptions(flags), labels: flags.label ?? [] }, flags.arch ?? []];
    const pause = flags.interval === undefined ? undefined : parseDuration(flags.interval) * 1000;
    const extra = (['git', 'yum', 'apt'] as const).flatMap((kind) =>
      (flags[kind] ?? []).flatMap((location) => perArch({ kind, location, args: [], arches })),
    );
    if (extra.length > 0 && argv.length === 0) this.error('--git, --yum and --apt need the name of a hook');
    const hooks = (argv.length > 0 ? argv.map(String) : listHooks())
      .map((hook) => readWatched(hook, arches))
      .map(({ hook, batch, sources }) => ({ hook, batch: batch || flags.batch, sources: [...sources, ...extra] }))
      .filter(({ sources }) => sources.length > 0);
    if (hooks.length === 0)
      throw new InputError('hooks', 'no hook has a watch.yaml or a watcher, so there is nothing to watch');

    for (;;) {
      process.exitCode = await watchOnce(hooks, {
        state: flags.state,
        dryRun: flags['dry-run'],
        trigger: (event, id) =>
          trigger(event, { ...options, results: join(options.results, event.hook, String(id)) }, warn),
        onError: reportError,
      });
      if (pause === undefined || process.exitCode === interruptedStatus) return;
      await sleep(pause);
    }
  }
}
