// AutoQA's hooks: an event, and the tests that it calls for.
import { readdirSync } from 'node:fs';
import { machine } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../../io/errors.js';
import { isDirectory, isFile, readText } from '../../io/input.js';
import { distinct, findTests } from '../find/index.js';
import { describePythonError, Python, type PythonError } from '../find/python.js';
import { asEnvironment } from '../find/values.js';
import { makeTest, type Test, type Warn } from '../test.js';

export interface HookEvent {
  readonly hook: string;
  readonly arguments: readonly string[];
  /** By default, that of this machine. */
  readonly arches: readonly string[];
}

interface Job {
  readonly test: string;
  readonly labels: readonly string[];
  readonly runs: readonly { readonly arch: string; readonly data: Readonly<Record<string, unknown>> }[];
  readonly error?: PythonError;
}

export function listHooks(): string[] {
  return (isDirectory('hooks') ? readdirSync('hooks').sort() : []).filter((name) =>
    isFile(join('hooks', name, 'testlist')),
  );
}

export function hookDirectory(hook: string): string {
  const known = listHooks();
  if (known.includes(hook)) return join('hooks', hook);
  throw new InputError(
    join('hooks', hook, 'testlist'),
    `no such hook; ${known.length > 0 ? `there are: ${known.join(', ')}` : 'run this in the folder that holds hooks/ and tests/'}`,
  );
}

export function readTestlist(hook: string): string[] {
  return [
    ...new Set(
      readText(join(hookDirectory(hook), 'testlist'))
        .replace(/#.*/g, '')
        .split(/\s+/)
        .filter(Boolean),
    ),
  ];
}

/** The tests that an event calls for, with the hook's test data as the variables of their control files and scripts. */
export async function testsOfEvent(
  event: HookEvent,
  labels: readonly string[],
  variables: Readonly<Record<string, string>>,
  warn: Warn,
): Promise<Test[]> {
  const directory = resolve(hookDirectory(event.hook));
  const listed = readTestlist(event.hook);
  if (listed.length === 0) throw new InputError(join('hooks', event.hook, 'testlist'), 'it names no test');
  const python = new Python();
  try {
    const arches = event.arches.length > 0 ? [...new Set(event.arches)] : [machine()];
    const reply = await python.ask<{ jobs: Job[] }>(join(directory, 'hook.py'), {
      ...event,
      directory,
      arches,
      tests: listed,
    });
    if (reply.error)
      throw new Error(describePythonError(reply.error).replace(/(?::\d+)?: (?:OptParseError|BadOptionError):/, ':'));

    const runs = reply.jobs.flatMap((job) =>
      (job.error ? [{ arch: '', data: {} }] : job.runs).map((run) => ({ ...run, job, path: join('tests', job.test) })),
    );
    const lacking = (job: Job): string[] => job.labels.filter((label) => !labels.includes(label));
    const searched = runs.filter(({ job, path }) => !job.error && isDirectory(path));
    const found = await findTests(
      searched.map(({ path, arch, data }) => ({ path, variables: { hook: event.hook, arch, ...data, ...variables } })),
      python,
      warn,
    );

    return distinct(
      runs.map((run) => {
        const { job, path, arch, data } = run;
        const own = found[searched.indexOf(run)] ?? [];
        const error = job.error
          ? describePythonError(job.error)
          : `${path}: the testlist of ${event.hook} names it, but there is no test`;
        const stand = makeTest({
          name: job.test,
          source: resolve(path),
          root: resolve('tests'),
          directory: resolve(path),
          error,
        });
        return (own.length > 0 ? own : [stand]).map((test): Test => ({
          ...test,
          name: job.runs.length > 1 ? `${test.name}.${arch}` : test.name,
          aliases: [...test.aliases, test.name],
          variant: arch ? { arch, of: test.name } : undefined,
          environment: { hook: event.hook, arch, ARCH: arch, ...asEnvironment(data), ...test.environment },
          skip: lacking(job).length > 0 ? `This machine lacks the label ${lacking(job).join(', ')}` : test.skip,
        }));
      }),
    );
  } finally {
    python.close();
  }
}
