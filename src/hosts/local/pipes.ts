// Real pipes for the output of tests. What Node calls a pipe is a socket, on which `echo >/dev/stderr` fails, and a plain
// file would be truncated by it.
import { execFileSync } from 'node:child_process';
import { closeSync, constants, existsSync, openSync, rmSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeOwnedFolder } from '../../io/owned.js';
import type { Output } from '../host.js';

export interface Pipe {
  /** The end for the child. */
  readonly fd: number;
  /** Call once the child has it. */
  release(): void;
  /** Call once the child has ended. Waits for the rest of its output, but not for a daemon that keeps the pipe open. */
  drain(): Promise<void>;
}

export class Pipes {
  private folder?: string;
  private made = 0;
  private readonly free: string[] = [];
  private readonly open = new Set<Socket>();
  // One buffer for all reads keeps the memory flat, however much a test prints.
  private readonly buffer = Buffer.allocUnsafe(1 << 16);

  /** `output` must be done with its bytes when it returns. */
  take(output: Output): Pipe {
    const unused = this.free.pop();
    const path = unused !== undefined && existsSync(unused) ? unused : this.make();
    const reading = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const fd = openSync(path, constants.O_WRONLY);
    const callback = (size: number): boolean => {
      output(this.buffer.subarray(0, size));
      return true;
    };
    const socket = new Socket({
      fd: reading,
      writable: false,
      onread: { buffer: this.buffer, callback },
    } as SocketConstructorOpts);
    this.open.add(socket);
    const ended = new Promise<void>((resolve) => {
      socket.on('error', () => resolve());
      socket.on('end', () => {
        this.open.delete(socket.destroy());
        this.free.push(path);
        resolve();
      });
    });
    return {
      fd,
      release: () => closeSync(fd),
      drain: () =>
        new Promise((resolve) => {
          // The pipe holds one buffer at most, and the turn of the loop before setImmediate reads that.
          const timer = setTimeout(() => setImmediate(resolve), 200);
          void ended.then(() => {
            clearTimeout(timer);
            resolve();
          });
        }),
    };
  }

  private make(): string {
    // A test may have emptied /tmp.
    if (!this.folder || !existsSync(this.folder)) this.folder = makeOwnedFolder(tmpdir(), 'pipes');
    const path = join(this.folder, String(this.made++));
    execFileSync('mkfifo', [path]);
    return path;
  }

  close(): void {
    for (const socket of this.open) socket.destroy();
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }
}
