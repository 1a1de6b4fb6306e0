// Which tests the user has asked for.
import type { Test } from '../test.js';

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

export function selector({ filters = [], tags = [], names }: Selection): (test: Test) => boolean {
  const matchers = filters.map(matcher);
  const wanted = new Set(tags.map((tag) => tag.toLowerCase()));
  const isNamed = ({ name }: Test): boolean => names?.has(name) ?? true;
  const passesFilters = ({ name }: Test): boolean => matchers.length === 0 || matchers.some((matches) => matches(name));
  return (test) => isNamed(test) && passesFilters(test) && hasWantedTag(test, wanted);
}

function hasWantedTag({ tags, error }: Test, wanted: ReadonlySet<string>): boolean {
  if (wanted.size === 0) return true;
  // A broken definition has no tags to go by, and must not be hidden for that.
  if (error !== undefined && tags.length === 0) return true;
  return tags.some((tag) => tag === 'always' || wanted.has(tag.toLowerCase()));
}
