// The harness's side of python/bridge.py.
import { type ChildProcess, spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { describeExit, exitOf } from '../../hosts/child.js';
import { shownPath } from '../../io/paths.js';
import { packageRoot } from '../../paths.js';

export interface PythonError {
  readonly path: string;
  readonly line: number | null;
  readonly cause: string;
}

export interface ControlFile {
  readonly path: string;
  readonly variables: Readonly<Record<string, unknown>>;
}

export type Reply<T> = (T & { readonly error?: undefined }) | { readonly error: PythonError };

export interface Call {
  readonly name: string;
  readonly arguments: readonly unknown[];
  readonly keywords: Readonly<Record<string, unknown>>;
}

export type ControlReply = Reply<{
  readonly metadata: Readonly<Record<string, unknown>>;
  readonly calls: readonly Call[];
}>;

export function describePythonError({ path, line, cause }: PythonError): string {
  return `${shownPath(path)}${line ? `:${line}` : ''}: ${cause}`;
}

/** One python3 for a whole suite, started when it is first needed. If a file kills it, that file gets the blame, and a new one goes on. */
export class Python {
  private session?: {
    readonly child: ChildProcess;
    readonly lines: AsyncIterator<string, undefined>;
    readonly ended: Promise<string>;
  };

  /** Asking does this too. Calling it sooner lets Python start while the caller goes on. */
  start(): void {
    if (!this.session) {
      // What a control file prints must not end up in our data on stdout.
      const child = spawn('python3', ['-B', join(packageRoot, 'python/bridge.py')], { stdio: ['pipe', 2, 2, 'pipe'] });
      child.stdin?.on('error', () => undefined);
      this.session = {
        child,
        lines: createInterface(child.stdio[3] as Readable)[Symbol.asyncIterator](),
        ended: exitOf(child).then(describeExit),
      };
    }
  }

  private send(request: object): void {
    this.start();
    this.session?.child.stdin?.write(`${JSON.stringify(request)}\n`);
  }

  private async receive<T>(path: string): Promise<Reply<T>> {
    const { session } = this;
    const line = session?.child.pid ? (await session.lines.next()).value : undefined;
    if (line !== undefined) return JSON.parse(line) as Reply<T>;
    this.session = undefined;
    return { error: { path, line: null, cause: `python3 did not evaluate it: ${(await session?.ended) ?? ''}` } };
  }

  async ask<T>(path: string, request: object): Promise<Reply<T>> {
    this.send(request);
    return this.receive(path);
  }

  /** Gives each reply as it comes, so the caller can work on one while Python evaluates the next. */
  async *readControls(files: readonly ControlFile[]): AsyncGenerator<ControlReply, undefined> {
    for (const [index, { path }] of files.entries()) {
      if (index === 0 || !this.session) this.send({ controls: files.slice(index) });
      yield await this.receive(path);
    }
  }

  close(): void {
    this.session?.child.kill();
  }
}
