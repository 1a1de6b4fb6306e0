// The things that `burette watch` polls.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { split } from 'shlex';
import { capture } from '../../hosts/child.js';
import { causeOf, errorCode, InputError } from '../../io/errors.js';
import { mebibyte, readBytes } from '../../io/input.js';

export interface Source {
  readonly kind: 'git' | 'yum' | 'apt' | 'watcher';
  /** A URL or a path. For yum and apt, `%a` stands for each architecture. */
  readonly location: string;
  /** For git: the branch or tag. */
  readonly ref?: string;
  /** They go before the event's own arguments. */
  readonly args: readonly string[];
  readonly arches: readonly string[];
}

/** What a poll found: the arguments of each new event, and the cursor to poll from next time. */
export interface News {
  readonly events: readonly (readonly string[])[];
  readonly cursor: readonly string[];
}

export const digest = (text: string | Buffer): string => createHash('sha256').update(text).digest('hex').slice(0, 32);
const patience = 600_000;
const placeOf = ({ location, arches }: Source): string => location.replaceAll('%a', arches[0] ?? '%a');

/** `cursor` is empty at the first poll. `cache` is a folder for this source alone. */
export async function poll(source: Source, cursor: readonly string[], cache: string): Promise<News> {
  try {
    if (source.kind === 'git') return await pollGit(source, cursor, cache);
    if (source.kind === 'watcher') return await pollProgram(source, cursor);
    const now = digest(await checksums(source));
    return { events: now === cursor[0] ? [] : [[source.location]], cursor: [now] };
  } catch (error) {
    throw new InputError(placeOf(source), causeOf(error));
  }
}

/** Each new commit on the branch's own line, oldest first. At first, and after a rewrite with nothing new, its tip. */
async function pollGit({ location, ref = 'HEAD' }: Source, [known]: readonly string[], cache: string): Promise<News> {
  const env = { ...process.env, GIT_TERMINAL_PROMPT: '0', GIT_DIR: cache };
  const git = async (...args: string[]): Promise<string[]> =>
    (await capture(['git', ...args], { env, timeout: patience })).split('\n').filter(Boolean);
  if (!existsSync(join(cache, 'HEAD'))) await git('init', '--quiet', '--bare');
  await git('fetch', '--quiet', '--no-tags', '--', location, `+${ref}:refs/watched`).catch((error: unknown) => {
    throw new Error(`git cannot fetch ${ref} from it: ${causeOf(error)}`);
  });
  const [tip = ''] = await git('rev-parse', 'refs/watched^{commit}');
  const commits =
    known && known !== tip
      ? await git('rev-list', '--first-parent', '--reverse', `${known}..${tip}`).catch(() => [])
      : [];
  return {
    events: (commits.length > 0 || known === tip ? commits : [tip]).map((commit) => [location, commit]),
    cursor: [tip],
  };
}

/** Each line that the program has never printed before. */
async function pollProgram({ location }: Source, seen: readonly string[]): Promise<News> {
  const known = new Set(seen);
  const lines = (await capture([resolve(location)], { timeout: patience })).split('\n').map((line) => line.trim());
  const fresh = [...new Set(lines)].filter((line) => line && !known.has(digest(line)));
  const words = (line: string): string[] => {
    try {
      return split(line);
    } catch {
      // A lone apostrophe must not hold up every later event.
      return line.split(/\s+/);
    }
  };
  return { events: fresh.map(words), cursor: [...seen, ...fresh.map(digest)] };
}

/** The checksums in a repository's index. Its dates and signature change without any package changing. */
async function checksums(source: Source): Promise<string> {
  const { kind } = source;
  const base = placeOf(source).replace(/\/$/, '');
  const names =
    kind === 'yum' ? ['repodata/repomd.xml'] : ['InRelease', 'Release', 'Packages', 'Packages.gz', 'Packages.xz'];
  for (const name of names) {
    const bytes = await load(`${base}/${name}`);
    if (!bytes) continue;
    const text = bytes.toString('latin1');
    if (/^\s*<(?:!doctype )?html/i.test(text) || (kind === 'yum' && !text.includes('</repomd>')))
      throw new Error(`its ${name} is not the index of a repository`);
    const sums =
      kind === 'yum'
        ? text.match(/<checksum[^>]*>[^<]*/g)
        : name.endsWith('Release')
          ? text.match(/^ [\da-f]{32,} +\d+ (?!Release$).*/gm)
          : undefined;
    return sums?.join('\n') ?? text;
  }
  throw new Error(`it has no ${names.slice(0, 3).join(' or ')}`);
}

async function load(location: string): Promise<Buffer | undefined> {
  const limit = 256 * mebibyte;
  if (!/^https?:/.test(location)) {
    const path = location.startsWith('file:') ? fileURLToPath(location) : location;
    return existsSync(path) ? readBytes(path, limit) : undefined;
  }
  const response = await fetch(location, {
    signal: AbortSignal.timeout(60_000),
    headers: { 'cache-control': 'no-cache' },
  }).catch((error: unknown) => {
    const { cause } = error as Error;
    throw new Error(`it cannot be reached: ${errorCode(cause) ?? causeOf(cause ?? error)}`);
  });
  if (response.status === 404) return undefined;
  if (!response.ok) throw new Error(`the server answers ${response.status}`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > limit)
      throw new Error(`its index is larger than the limit of ${limit / mebibyte} MiB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
