import type { Environment } from '../hosts/host.js';

/** One thing to run. */
export interface Test {
  /** Unique in a run, and the same in every run. */
  readonly name: string;
  /** What START_AFTER_TEST and PARALLEL_WITH may also call it. */
  readonly aliases: readonly string[];
  /** The file that defines it. */
  readonly source: string;
  /** The folder that a remote host needs a copy of. */
  readonly root: string;
  readonly directory: string;
  readonly command: readonly string[];
  readonly environment: Environment;
  /** Seconds. */
  readonly timeout: number;
  readonly order: number;
  readonly tags: readonly string[];
  /** Packages that it needs. */
  readonly requires: readonly string[];
  /** Descriptive values from its definition. */
  readonly metadata: Readonly<Record<string, unknown>>;
  /** The metadata is fmf's, which the library reads from metadata.yaml. */
  readonly fmf?: boolean;
  readonly fatal?: boolean;
  readonly ignoreFailure?: boolean;
  readonly serial?: boolean;
  readonly after: readonly string[];
  readonly parallelWith: readonly string[];
  /** The node that it runs on. */
  readonly node?: string;
  /** The control package or the playbook that it is a step of. Such steps stay in one shard. */
  readonly sequence?: { readonly kind: 'package' | 'playbook'; readonly path: string };
  /** From a hook: the architecture that it runs for, and its name without that. */
  readonly variant?: { readonly arch: string; readonly of: string };
  /** Why it is not to run. */
  readonly skip?: string;
  /** Why it cannot run. */
  readonly error?: string;
}

export type Warn = (text: string) => void;

/** The file by which a directory of results is known to be ours, and to hold no tests. */
export const resultsMark = '.burette-results';

const hour = 3600;

export function makeTest(fields: Pick<Test, 'name' | 'source' | 'root' | 'directory'> & Partial<Test>): Test {
  const defined = Object.fromEntries(
    Object.entries<unknown>(fields).filter(([, value]) => value !== undefined),
  ) as typeof fields;
  return {
    aliases: [],
    command: [],
    environment: {},
    timeout: hour,
    order: 50,
    tags: [],
    requires: [],
    metadata: {},
    after: [],
    parallelWith: [],
    ...defined,
  };
}

/** Seconds, from `90`, `5m` or `1h 30m`, with fmf's `*2` to multiply. */
export function parseDuration(text: string): number {
  const units: Readonly<Record<string, number>> = { '': 1, s: 1, m: 60, h: hour, d: 24 * hour };
  const terms = [...text.matchAll(/\s*(\*?)\s*(\d+(?:\.\d+)?)\s*([smhd]?)\s*/gy)];
  let [sum, factor] = [0, 1];
  for (const [, times, number, unit = ''] of terms) {
    if (times) factor *= Number(number);
    else sum += Number(number) * (units[unit] ?? 1);
  }
  if (terms.map(([whole]) => whole).join('') !== text || sum * factor <= 0)
    throw new Error(`'${text}' is not a duration, such as 90, 5m or 1h 30m`);
  return sum * factor;
}

/** A value from Python or YAML as the text of a variable. */
export function asText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (Array.isArray(value) && value.every((item) => typeof item !== 'object')) return value.map(asText).join(' ');
  return value === null || value === undefined ? '' : JSON.stringify(value);
}

export function asEnvironment(values: Readonly<Record<string, unknown>>): Environment {
  const entries = Object.entries(values).map(([name, value]) => [name, asText(value)] as const);
  const bad = entries.find(([name, value]) => !/^[A-Za-z_]\w*$/.test(name) || value.includes('\0'));
  if (bad) throw new Error(`'${bad[0]}' cannot be an environment variable`);
  return Object.fromEntries(entries);
}

/** A list, or one value for a list of one. With `separator`, a text is a list too. */
export function asList(value: unknown, separator?: RegExp): string[] {
  const items = Array.isArray(value) ? value.map(asText) : separator ? asText(value).split(separator) : [asText(value)];
  return items.map((item) => item.trim()).filter(Boolean);
}

/** A boolean of a definition. What is neither true nor false is an error, since a guess could hide a test. */
export function flagIn(values: Readonly<Record<string, unknown>>, key: string, byDefault = false): boolean {
  const value = values[key];
  const word = typeof value === 'object' && value !== null ? JSON.stringify(value) : asText(value).trim();
  if (/^(?:|~|null)$/i.test(word)) return byDefault;
  if (/^(?:true|yes|on|1)$/i.test(word)) return true;
  if (/^(?:false|no|off|0)$/i.test(word)) return false;
  throw new Error(`its '${key}' must be true or false, not '${word}'`);
}
