import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { blaming, errorCode } from './errors.js';

/** Where a writer sends its text, piece by piece, so that a big report is never whole in memory. */
export type Sink = (text: string) => void;
export type Producer = (out: Sink) => void;

export function collect(produce: Producer): string {
  const pieces: string[] = [];
  produce((text) => pieces.push(text));
  return pieces.join('');
}

/** Blocks for a moment, as for a non-blocking descriptor that a parent process has handed down. */
export function pause(milliseconds = 2): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function writeAll(fd: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(fd, bytes, done);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      pause();
    }
  }
}

function pour(fd: number, content: Producer | string | Uint8Array): void {
  if (typeof content !== 'function') {
    writeAll(fd, typeof content === 'string' ? Buffer.from(content) : content);
    return;
  }
  let pending = '';
  content((text) => {
    pending += text;
    if (pending.length < 65_536) return;
    writeAll(fd, Buffer.from(pending));
    pending = '';
  });
  writeAll(fd, Buffer.from(pending));
}

function writeStream(fd: number, name: string, content: Producer | string | Uint8Array): void {
  blaming(name, () => {
    try {
      pour(fd, content);
    } catch (error) {
      // A reader that has seen enough, such as `head`, is no error.
      if (errorCode(error) !== 'EPIPE') throw error;
    }
  });
}

export function writeStdout(content: Producer | string | Uint8Array): void {
  writeStream(1, 'standard output', content);
}

export function writeStderr(content: string | Uint8Array): void {
  writeStream(2, 'standard error', content);
}

/** Writes a file whole or not at all, and makes its directory. A device or a pipe is written directly. With `durable`, it also survives a power cut. */
export function writeAtomically(
  path: string,
  content: Producer | string | Uint8Array,
  { mode, durable = false }: { mode?: number; durable?: boolean } = {},
): void {
  blaming(path, () => {
    const descriptor = descriptorAt(path);
    if (descriptor?.isOurs) {
      writeStream(descriptor.fd, path, content);
      return;
    }
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (descriptor ?? (existing && !existing.isFile())) {
      withFile(path, 'a', undefined, (fd) => {
        writeStream(fd, path, content);
      });
      return;
    }
    const target = existing ? fs.realpathSync(path) : path;
    const temporary = join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}.${Date.now()}.tmp`);
    fs.mkdirSync(dirname(target), { recursive: true });
    try {
      withFile(temporary, 'wx', mode ?? existing?.mode, (fd) => {
        pour(fd, content);
        if (durable) fs.fsyncSync(fd);
      });
      fs.renameSync(temporary, target);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw error;
    }
  });
}

/** The open descriptor that a path such as /dev/stdout leads to. The file behind it belongs to whoever opened it. */
function descriptorAt(path: string): { fd: number; isOurs: boolean } | undefined {
  let link = path;
  for (let hops = 0; hops < 40 && fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink(); hops++) {
    const folder = fs.realpathSync(dirname(link));
    const [, pid] = /^\/proc\/(\d+)(?:\/task\/\d+)?\/fd$/.exec(folder) ?? [];
    if (pid) return { fd: Number(basename(link)), isOurs: `/proc/${pid}` === fs.realpathSync('/proc/self') };
    link = resolve(folder, fs.readlinkSync(link));
  }
  return undefined;
}

function withFile(path: string, flags: string, mode: number | undefined, use: (fd: number) => void): void {
  const fd = fs.openSync(path, flags, mode);
  try {
    use(fd);
  } finally {
    fs.closeSync(fd);
  }
}
