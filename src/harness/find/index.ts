// Finds the tests under the paths that the user names.
import { basename, dirname, resolve } from 'node:path';
import { shownPath, upwards } from '../../io/paths.js';
import { printable } from '../../io/text.js';
import { uniqueNames } from '../../journal/names.js';
import { makeTest, type Test, type Warn } from '../test.js';
import { testsOfControl } from './control.js';
import { type LeftOut, type OnLeftOut, reasonForFile } from './left-out.js';
import { type Defined, pathsIn, withoutOverlaps } from './overlaps.js';
import { Python } from './python.js';
import { type Search, Walk } from './walk.js';

/**
 * The tests of each search, in the order of their paths. All control files go to Python in one request.
 * `onLeftOut` is told of all that was passed over, and why.
 */
export async function findTests(
  searches: readonly Search[],
  python: Python,
  warn: Warn,
  onLeftOut?: OnLeftOut,
): Promise<Test[][]> {
  const leftOut: LeftOut[] = [];
  const note: OnLeftOut = (each) => leftOut.push(each);
  const walks = searches.map((search) => new Walk(search, warn, note)).map((walk) => ({ walk, found: walk.run() }));
  const replies = python.readControls(walks.flatMap(({ found }) => found.filter((each) => 'path' in each)));
  const lists: Test[][] = [];
  for (const { walk, found } of walks) {
    const defined: Defined[] = [];
    for (const each of found) {
      if (!('path' in each)) {
        defined.push(each);
        continue;
      }
      const { value: reply } = await replies.next();
      if (!reply) throw new Error(`${shownPath(each.path)}: python3 gave no answer for it`);
      for (const test of testsOfControl(each.path, reply, walk.naming, warn)) defined.push({ kind: 'control', test });
    }
    lists.push(withoutOverlaps(defined, note));
  }
  if (onLeftOut) {
    const candidates = walks.flatMap(({ walk }) => walk.candidates);
    for (const each of explain(lists.flat(), leftOut, candidates)) onLeftOut(each);
  }
  return lists;
}

/** What was left out by a rule, and every other file that looks like a test and gave none. */
function explain(tests: readonly Test[], leftOut: readonly LeftOut[], candidates: readonly string[]): LeftOut[] {
  const used = new Set(tests.flatMap((test) => [test.source, ...pathsIn(test)]));
  const withTests = new Set(tests.flatMap(({ source }) => upwards(dirname(source))));
  const reasons = new Map<string, string>();
  for (const path of candidates.filter((each) => !used.has(each))) {
    reasons.set(path, reasonForFile(basename(path), withTests.has(dirname(path))));
  }
  // A script that a definition runs is not left out, although it is no test of its own.
  for (const { path, reason } of leftOut) if (!used.has(path) || path.endsWith('.fmf')) reasons.set(path, reason);
  return [...reasons].map(([path, reason]) => ({ path, reason })).sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** The tests under the paths. Among several paths, one that holds none is a broken test. */
export async function discover(
  paths: readonly string[],
  variables: Search['variables'],
  warn: Warn,
  onLeftOut?: OnLeftOut,
): Promise<Test[]> {
  const python = new Python();
  try {
    const searches = paths.map((path) => ({ path, variables }));
    const lists = await findTests(searches, python, warn, onLeftOut);
    if (lists.every((list) => list.length === 0)) return [];
    return distinct(paths.map((path, index) => (lists[index]?.length ? lists[index] : [nothingAt(path)])));
  } finally {
    await python.close();
  }
}

function nothingAt(path: string): Test {
  const source = resolve(path);
  const error = `${path}: no test found; burette list --explain says what was left out`;
  return makeTest({ name: path, source, root: source, directory: source, error });
}

/** Drops tests that were found twice, and tells namesakes apart by their paths, or else by number. */
export function distinct(tests: readonly (readonly Test[])[]): Test[] {
  const searchOf = new Map<string, number>();
  const once = tests.flatMap((list, search) =>
    list.filter(({ source, variant }) => {
      const key = `${source}\0${variant?.arch ?? ''}`;
      if (!searchOf.has(key)) searchOf.set(key, search);
      return searchOf.get(key) === search;
    }),
  );
  const directories = new Map<string, Set<string>>();
  for (const { name, directory, sequence } of once)
    directories.set(name, (directories.get(name) ?? new Set<string>()).add(sequence?.path ?? directory));
  const unique = uniqueNames();
  return once.map((test) => {
    const clash = (directories.get(test.name)?.size ?? 0) > 1;
    const name = unique(
      printable(clash ? `${shownPath(dirname(test.source))}: ${test.name}` : test.name).replace(/\s+/g, ' '),
    );
    return name === test.name ? test : { ...test, name, aliases: [...test.aliases, test.name] };
  });
}
