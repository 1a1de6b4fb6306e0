// File names as bytes. A RawPath has one character per byte, so that a name which is not UTF-8 survives.
import { isUtf8 } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { causeOf, errorCode } from '../io/errors.js';

export type RawPath = string;

/** For messages to the user, and for how a function reports them. */
export type Report = (kind: 'info' | 'warning' | 'error', text: string) => void;

export const bytes = (path: RawPath): Buffer => Buffer.from(path, 'latin1');
export const raw = (text: string): RawPath => Buffer.from(text).toString('latin1');
export const shown = (path: RawPath): string => bytes(path).toString();

export function lstat(path: RawPath): fs.BigIntStats | undefined {
  try {
    return fs.lstatSync(bytes(path), { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export const list = (directory: RawPath): RawPath[] =>
  fs.readdirSync(bytes(directory), 'latin1').map((name) => `${directory}/${name}`);

/** Whether `path` is `root` or lies in it. */
export function isWithin(path: RawPath, root: RawPath): boolean {
  return path.startsWith(root) && (root === '/' || path.length === root.length || path[root.length] === '/');
}

/** The path with every link resolved, as far as it exists. */
export function physical(path: RawPath): RawPath {
  try {
    return fs.realpathSync.native(bytes(path), 'latin1');
  } catch (error) {
    if (!['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '') || dirname(path) === path) throw error;
    return join(physical(dirname(path)), basename(path));
  }
}

/** The directories above a path, outermost first, without the root. */
export function ancestors(path: RawPath): RawPath[] {
  const parent = dirname(path);
  return parent === '/' ? [] : [...ancestors(parent), parent];
}

/** Runs a tool. `error` is the first line of its complaint if it failed. */
export function runTool(words: readonly RawPath[]): { output: string; error?: string } {
  const options = { encoding: 'latin1', maxBuffer: 2 ** 30, cwd: '/' } as const;
  const [program = '', ...args] = words.map(shown);
  // Node can pass only UTF-8 as arguments, so other bytes go through bash.
  const result = words.every((word) => isUtf8(bytes(word)))
    ? spawnSync(program, args, options)
    : spawnSync('bash', ['-c', 'mapfile -d "" words; exec "${words[@]}"'], {
        ...options,
        input: bytes(`${words.join('\0')}\0`),
      });
  if (result.error) return { output: '', error: `${program}: ${causeOf(result.error)}` };
  const complaint = shown(result.stderr).trim().split('\n')[0] ?? '';
  const error =
    result.status === 0
      ? undefined
      : complaint || `${program} ended with ${result.signal ?? `status ${result.status ?? 0}`}`;
  return { output: result.stdout, error };
}

/** The items in groups that share a key, each small enough for one command line. */
export function batches<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const open = new Map<string, T[]>();
  const all: [string, T[]][] = [];
  for (const item of items) {
    const key = keyOf(item);
    let batch = open.get(key);
    if (!batch || batch.length >= 200) {
      open.set(key, (batch = []));
      all.push([key, batch]);
    }
    batch.push(item);
  }
  return all;
}

/** Lets the owner into a directory that is closed to them, and returns what closes it again. Root needs none of this. */
export function unseal(path: RawPath): () => void {
  const stats = process.getuid?.() === 0 ? undefined : lstat(path);
  const mode = Number(stats?.mode ?? 0) & 0o7777;
  if (!stats?.isDirectory() || (mode & 0o700) === 0o700 || Number(stats.uid) !== process.getuid?.())
    return () => undefined;
  fs.chmodSync(bytes(path), mode | 0o700);
  return () => {
    if (lstat(path)) fs.chmodSync(bytes(path), mode);
  };
}

/** Removes a tree. It follows no link, and stops with an error at any of the `barriers`. */
export function removeTree(path: RawPath, barriers?: ReadonlySet<RawPath>): void {
  const stats = lstat(path);
  if (!stats) return;
  if (barriers?.has(path)) throw new Error(`${shown(path)} is a mount point or holds the backup, so it stays`);
  if (stats.isDirectory()) {
    unseal(path);
    for (const child of list(path)) removeTree(child, barriers);
    fs.rmdirSync(bytes(path));
  } else {
    fs.unlinkSync(bytes(path));
  }
}

/** Undoes the \ooo escapes of the kernel's mount table and of getfattr. */
export function unescapeOctal(text: string): RawPath {
  return text.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
}

export function mountPoints(): RawPath[] {
  const table = fs.existsSync('/proc/self/mounts') ? fs.readFileSync('/proc/self/mounts', 'latin1') : '';
  return table.split('\n').map((line) => unescapeOctal(line.split(' ')[1] ?? ''));
}
