// Decides which tests run, in which order, and which of them start together.
import { dirname, join } from 'node:path';
import { isDirectory } from '../../io/input.js';
import { shownPath } from '../../io/paths.js';
import type { Test } from '../test.js';

/** Tests that start together: one, or those that PARALLEL_WITH joins. */
export interface Group {
  readonly tests: readonly Test[];
  /** The groups that must have passed first. */
  readonly after: readonly Group[];
}

export interface Selection {
  /** Regular expressions, of which a name must match one. */
  readonly filters?: readonly string[];
  /** A test must have one of them. */
  readonly tags?: readonly string[];
  /** Only these names. */
  readonly names?: ReadonlySet<string>;
}

function matcher(filter: string): (name: string) => boolean {
  try {
    const pattern = new RegExp(filter);
    return (name) => name.includes(filter) || pattern.test(name);
  } catch {
    return (name) => name.includes(filter);
  }
}

function isSelected({ filters = [], tags = [], names }: Selection): (test: Test) => boolean {
  const matchers = filters.map(matcher);
  const wanted = new Set(tags.map((tag) => tag.toLowerCase()));
  return (test) =>
    (names?.has(test.name) ?? true) &&
    (matchers.length === 0 || matchers.some((matches) => matches(test.name))) &&
    // A broken definition has no tags to go by, and must not be hidden for that.
    (wanted.size === 0 ||
      (test.error !== undefined && test.tags.length === 0) ||
      test.tags.some((tag) => tag === 'always' || wanted.has(tag.toLowerCase())));
}

/** The sets of items that `links` connects, each in the items' order. */
export function connected<T>(items: readonly T[], links: (item: T) => readonly T[]): T[][] {
  const sets = new Map(items.map((item) => [item, [item]]));
  for (const item of items) {
    for (const other of links(item)) {
      const [small, large] = [sets.get(item) ?? [], sets.get(other) ?? []].sort((a, b) => a.length - b.length);
      if (!small || !large || small === large) continue;
      for (const member of small) sets.set(member, large);
      large.push(...small);
    }
  }
  const position = new Map(items.map((item, index) => [item, index]));
  return [...new Set(items.map((item) => sets.get(item) ?? []))].map((set) =>
    set.sort((a, b) => (position.get(a) ?? 0) - (position.get(b) ?? 0)),
  );
}

/** The selected groups, each after those that it waits for. A test that cannot be placed gets an error. */
export function planGroups(found: readonly Test[], selection: Selection): Group[] {
  const tests = found.toSorted((a, b) => a.order - b.order);
  const called = new Map<string, Test[]>();
  for (const test of tests)
    for (const name of new Set([test.name, ...test.aliases])) called.set(name, [...(called.get(name) ?? []), test]);
  const errors = new Map<Test, string>();
  const resolve = (test: Test, key: 'after' | 'parallelWith'): Test[] =>
    test[key].flatMap((name) => {
      const named = (called.get(name) ?? []).filter(
        ({ variant }) =>
          !variant ||
          !test.variant ||
          [variant.arch, test.variant.arch].includes('noarch') ||
          variant.arch === test.variant.arch,
      );
      // A test that lies beside this one, but was not asked for, is not waited for.
      if (named.length === 0 && (key === 'parallelWith' || !isDirectory(join(dirname(test.source), '..', name)))) {
        errors.set(
          test,
          `${shownPath(test.source)}: ${key === 'after' ? 'START_AFTER_TEST' : 'PARALLEL_WITH'} names '${name}', which is not among the tests`,
        );
      }
      return named.length > 1 ? named.filter((other) => other.source !== test.source) : named;
    });

  const selected = isSelected(selection);
  const sets = connected(tests, (test) => resolve(test, 'parallelWith')).filter((set) => set.some(selected));
  const setOf = new Map(sets.flatMap((set) => set.map((test) => [test, set] as const)));
  const groups = new Map<Test[], Group>();
  const trail: Test[][] = [];
  const place = (set: Test[]): Group[] => {
    if (trail.includes(set)) {
      const cycle = trail.slice(trail.indexOf(set));
      const way = [...cycle, set].map((each) => each.map(({ name }) => name).join(' + ')).join(' -> ');
      for (const test of cycle.flat())
        errors.set(test, `${shownPath(test.source)}: START_AFTER_TEST makes a cycle: ${way}`);
      return [];
    }
    let group = groups.get(set);
    if (!group) {
      trail.push(set);
      const after = [...new Set(set.flatMap((test) => resolve(test, 'after')).map((test) => setOf.get(test)))].flatMap(
        (other) => (other ? place(other) : []),
      );
      trail.pop();
      groups.set(
        set,
        (group = {
          tests: set.map((test) => (errors.has(test) ? { ...test, error: test.error ?? errors.get(test) } : test)),
          after,
        }),
      );
    }
    return [group];
  };
  sets.forEach(place);
  return [...groups.values()];
}
