// What the commands that read journals share.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Args, Flags } from '@oclif/core';
import { blaming, InputError } from '../io/errors.js';
import type { Inputs } from '../journal/inputs.js';
import { reportErrors, warn } from './errors.js';

export const inputArgs = {
  input: Args.string({
    description:
      "A journal or JUnit file, a test's $BEAKERLIB_DIR, a folder of results, or - for stdin. Its format is detected.",
    required: true,
    ignoreStdin: true,
  }),
};

export const consoleFlag = Flags.string({
  summary: "The test's console log, for the output of failed commands. By default, an output.txt beside the journal.",
  helpValue: 'FILE',
});

export const outputFlag = Flags.string({
  char: 'o',
  summary: 'Write to this file instead of stdout.',
  helpValue: 'FILE',
});

interface Loading {
  /** A shard that is missing is an error. */
  readonly wholeSuite?: boolean;
  /** The file that will be written. */
  readonly output?: string;
  readonly console?: string;
}

/** Reads the inputs, with progress on a terminal. A lone one that is unreadable is an error, and one of many is reported. */
export async function loadInputs(
  paths: readonly unknown[],
  { wholeSuite = false, output, console: log }: Loading = {},
): Promise<Inputs> {
  const { brokenJournal, readInputs } = await import('../journal/inputs.js');
  const progress = process.stderr.isTTY ? (await import('log-update')).logUpdateStderr : undefined;
  // Nearly all that a reader makes is kept, so a young heap that grows in small steps only copies it more often.
  setFlagsFromString('--semi-space-growth-factor=16');
  let due = 0;
  const onProgress = (done: number, total: number): void => {
    if (!progress || total < 20 || Date.now() < due) return;
    due = Date.now() + 100;
    progress(`Reading journals: ${done}/${total}`);
  };
  const inputs = readInputs(paths.map(String), onProgress, output);
  if (due > 0) {
    progress?.clear();
    progress?.done();
  }
  if (inputs.files.length === 1 && inputs.errors[0]) throw inputs.errors[0];
  reportErrors(inputs.errors);
  const missing = wholeSuite ? inputs.missingShards : [];
  reportErrors(missing.map((shard) => new Error(`${paths.join(', ')}: the results of shard ${shard} are missing`)));
  const standIns = missing.map((shard) => brokenJournal(`shard ${shard}`, 'The results of this shard are missing'));
  const whole = { ...inputs, journals: [...inputs.journals, ...standIns] };
  return log === undefined ? whole : withGivenConsole(whole, log);
}

async function withGivenConsole(inputs: Inputs, log: string): Promise<Inputs> {
  const { withConsole } = await import('../journal/console/index.js');
  const isSeekable = blaming(log, () => statSync(log).isFile());
  if (!isSeekable) throw new InputError(log, '--console needs a regular file');
  return { ...inputs, journals: withConsole(inputs.journals, log), files: [...inputs.files, resolve(log)] };
}

/** Gives the failures their links from --known. */
export async function withKnown(inputs: Inputs, flags: { known?: string; 'accept-known'?: boolean }): Promise<Inputs> {
  if (flags.known === undefined) return inputs;
  const { KnownFailures, readKnown } = await import('../history/known.js');
  const known = new KnownFailures(readKnown(flags.known));
  const journals = inputs.journals.map((journal) => known.mark(journal, flags['accept-known'] === true));
  known.complaints().forEach(warn);
  return { ...inputs, journals, files: [...inputs.files, resolve(flags.known)] };
}
