// What `burette list` and a dry run show.
import { formatDuration } from '../../io/durations.js';
import { shownPath } from '../../io/paths.js';
import { printable } from '../../io/text.js';
import type { LeftOut } from '../find/left-out.js';
import { asText } from '../find/values.js';
import type { Test } from '../test.js';

export function listAsText(tests: readonly Test[], leftOut: readonly LeftOut[] = []): string {
  const lines = leftOut.map(({ path, reason }) => printable(`  ${shownPath(path)}: ${reason}\n`));
  return testsAsText(tests) + (lines.length > 0 ? `\nLeft out:\n${lines.join('')}` : '');
}

function testsAsText(tests: readonly Test[]): string {
  const width = Math.min(
    50,
    tests.reduce((widest, { name }) => Math.max(widest, name.length), 0),
  );
  return tests
    .map(({ name, timeout, metadata, error, skip, variant }) => {
      const about =
        asText(metadata.DOC ?? metadata.summary)
          .trim()
          .split('\n')[0] ?? '';
      const note = error ? `error: ${error}` : skip ? `skipped: ${skip}` : about;
      return `${[
        name.padEnd(width),
        variant?.arch ?? [],
        formatDuration(timeout * 1000)
          .replace(/ 0[ms]$/, '')
          .padStart(4),
        note,
      ]
        .flat()
        .join('  ')
        .trimEnd()}\n`;
    })
    .join('');
}

export function listAsJson(tests: readonly Test[], leftOut: readonly LeftOut[] = []): string {
  const rows = tests.map(
    ({
      name,
      source,
      directory,
      command,
      environment,
      timeout,
      tags,
      requires,
      metadata,
      after,
      parallelWith,
      node,
      variant,
      skip,
      error,
      ...flags
    }) => ({
      name,
      source: shownPath(source),
      directory: shownPath(directory),
      command,
      environment,
      timeout,
      tags,
      requires,
      metadata,
      fatal: flags.fatal ?? false,
      ignoreFailure: flags.ignoreFailure ?? false,
      serial: flags.serial ?? false,
      startAfter: after,
      parallelWith,
      node,
      arch: variant?.arch,
      skip,
      error,
    }),
  );
  const others = leftOut.map(({ path, reason }) => ({ source: shownPath(path), leftOut: reason }));
  return `${JSON.stringify([...rows, ...others], undefined, 2)}\n`;
}

/** The tests that were found, and that --filter or --tag did not pick. */
export function unselected(found: readonly Test[], selected: readonly Test[]): LeftOut[] {
  const names = new Set(selected.map(({ name }) => name));
  return found
    .filter(({ name }) => !names.has(name))
    .map(({ name, source }) => ({ path: source, reason: `--filter or --tag does not select its test ${name}` }));
}
