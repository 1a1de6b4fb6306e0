// Runs other programs. execa takes as long to load as Node to start, so only the commands that need it import this.
import { execa, type Options } from 'execa';
import { causeOf } from './errors.js';
import { describeExit, type Exit, lastLine, succeeded } from './exits.js';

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
  const extendEnv = options.env === undefined;
  const ended = await execa(program, args, { ...inOwnSession, ...options, extendEnv, stdin: 'ignore' });
  return outputOf(ended, program);
}
