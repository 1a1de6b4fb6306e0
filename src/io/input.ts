import { closeSync, fstatSync, openSync, readFileSync, readSync, type Stats, statSync } from 'node:fs';
import { decodeText } from './decode.js';
import { blaming, errorCode, InputError } from './errors.js';
import { pause } from './output.js';

export const mebibyte = 1024 * 1024;

/** Reads a file, or stdin for `-`, and refuses one of more than `limit` bytes. */
export function readBytes(path: string, limit: number): Buffer {
  const name = displayName(path);
  return blaming(name, () => {
    const fd = path === '-' ? 0 : openSync(path, 'r');
    try {
      const bytes = readWithin(fd, limit);
      if (!bytes) throw new InputError(name, `larger than the limit of ${limit / mebibyte} MiB`);
      return bytes;
    } finally {
      if (path !== '-') closeSync(fd);
    }
  });
}

/** Reads a script, a template or a settings file. */
export function readText(path: string, limit = 16 * mebibyte): string {
  return blaming(displayName(path), () => decodeText(readBytes(path, limit)));
}

/** Gives nothing if there is more than the limit. */
function readWithin(fd: number, limit: number): Buffer | undefined {
  const stats = fstatSync(fd);
  if (stats.size > limit) return undefined;
  return stats.isFile() ? readFileSync(fd) : readStream(fd, limit);
}

function readStream(fd: number, limit: number): Buffer | undefined {
  const chunks: Buffer[] = [];
  const buffer = Buffer.allocUnsafe(mebibyte);
  for (let total = 0; total <= limit;) {
    try {
      const size = readSync(fd, buffer);
      if (size === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(buffer.subarray(0, size)));
      total += size;
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      pause();
    }
  }
  return undefined;
}

/** At most the first `size` bytes of a file. */
export function readStart(path: string, size: number): Buffer {
  const fd = openSync(path, 'r');
  try {
    const buffer = Buffer.allocUnsafe(size);
    return buffer.subarray(0, readSync(fd, buffer));
  } finally {
    closeSync(fd);
  }
}

/** The last lines of a file, as many as a failed assert keeps. Empty if the file cannot be read. */
export function readTail(path: string): string {
  try {
    if (!isFile(path)) return '';
    const fd = openSync(path, 'r');
    const buffer = Buffer.alloc(8192);
    const size = readSync(fd, buffer, 0, buffer.length, Math.max(0, fstatSync(fd).size - buffer.length));
    closeSync(fd);
    return buffer.toString('utf8', 0, size).trimEnd().split('\n').slice(-50).join('\n');
  } catch {
    return '';
  }
}

export function displayName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** Gives nothing for a path that cannot be reached. */
export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => statsOf(path)?.isFile() ?? false;
export const isDirectory = (path: string): boolean => statsOf(path)?.isDirectory() ?? false;
