// Runs other programs. execa takes as long to load as Node to start, so only the commands that need it import this.
import { execa, type Options } from 'execa';
import { onExit } from 'signal-exit';
import { causeOf } from './errors.js';
import { describeExit, type Exit, lastLine, succeeded } from './exits.js';
import { signal as sendSignal } from './processes.js';

/** What execa tells of a program that has ended. */
interface Ended {
  readonly exitCode?: number;
  readonly signal?: string;
  readonly cause?: unknown;
  readonly stdout?: unknown;
  readonly stderr?: unknown;
}

/** A session of its own puts a program out of the reach of Ctrl-C: the harness decides what that ends. */
export const inOwnSession = { detached: true, killSignal: 'SIGKILL', reject: false } as const satisfies Options;

export function exitOf({ exitCode, signal, cause }: Ended, program: string): Exit {
  if (signal !== undefined) return { kind: 'signal', signal };
  if (exitCode !== undefined) return { kind: 'status', status: exitCode };
  return { kind: 'lost', cause: `cannot run ${program}: ${causeOf(cause)}` };
}

const asText = (output: unknown): string => (typeof output === 'string' ? output : '');

/** The stdout of a program that has succeeded. For one that has not, throws the last thing that it said. */
export function outputOf(ended: Ended, program: string): string {
  const exit = exitOf(ended, program);
  if (!succeeded(exit)) throw new Error(lastLine(asText(ended.stderr)) || describeExit(exit));
  return asText(ended.stdout);
}

export interface CaptureOptions {
  /** All of its environment. By default, ours. */
  readonly env?: NodeJS.ProcessEnv;
  /** Milliseconds. */
  readonly timeout?: number;
  readonly cancelSignal?: AbortSignal;
}

/** Runs a program to its end, and gives its stdout. */
export async function capture(
  [program = '', ...args]: readonly string[],
  options: CaptureOptions = {},
): Promise<string> {
  options.cancelSignal?.throwIfAborted();
  const extendEnv = options.env === undefined;
  const child = execa(program, args, { ...inOwnSession, ...options, extendEnv, stdin: 'ignore' });
  const mayBeStopped = options.timeout !== undefined || options.cancelSignal !== undefined;
  const release = mayBeStopped && child.pid !== undefined ? guardGroup(child.pid, options) : undefined;
  const ended = await child;
  release?.();
  if (ended.timedOut) throw new Error(`it did not end within ${(options.timeout ?? 0) / 1000} s`);
  return outputOf(ended, program);
}

/**
 * Ends a program's whole group when its time is up, when it is cancelled, or when this process ends. execa ends only the
 * program, and then waits for helpers that hold its output open, as git's do. Gives the function that lifts the guard.
 */
function guardGroup(leader: number, { timeout, cancelSignal }: CaptureOptions): () => void {
  const kill = (): void => sendSignal(-leader, 'SIGKILL');
  const timer = timeout === undefined ? undefined : setTimeout(kill, timeout);
  cancelSignal?.addEventListener('abort', kill);
  // Nothing waits for it then, so it may take its time to remove its lock files.
  const forgetExit = onExit(() => sendSignal(-leader, 'SIGTERM'));
  return () => {
    clearTimeout(timer);
    cancelSignal?.removeEventListener('abort', kill);
    forgetExit();
  };
}
