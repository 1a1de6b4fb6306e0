import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { causeOf } from '../io/errors.js';
import type { Exit } from './host.js';

export function exitOf(child: ChildProcess, event: 'exit' | 'close' = 'exit'): Promise<Exit> {
  return new Promise((resolve) => {
    child.on('error', (error) => resolve({ kind: 'lost', cause: `cannot run ${child.spawnfile}: ${causeOf(error)}` }));
    child.on(event, (status: number | null, signal: string | null) =>
      resolve(status === null ? { kind: 'signal', signal: signal ?? '' } : { kind: 'status', status }),
    );
  });
}

export const succeeded = (exit: Exit): boolean => exit.kind === 'status' && exit.status === 0;

export function describeExit(exit: Exit): string {
  return exit.kind === 'status'
    ? `exit status ${exit.status}`
    : exit.kind === 'signal'
      ? `killed by ${exit.signal}`
      : exit.kind === 'lost'
        ? exit.cause
        : 'a reboot';
}

/** What a program gave as its cause: its last line, or the first that git calls fatal, since advice follows that. */
export const lastLine = (text: string): string =>
  /^fatal: (.*)/m.exec(text)?.[1] ?? text.trim().split('\n').at(-1)?.trim() ?? '';

/** Waits for a program, and gives its stdout, unless the caller reads that itself. If it fails, throws the last thing that it said. */
export async function outputOf(child: ChildProcess, { keep = true } = {}): Promise<string> {
  const [out, error] = [keep ? child.stdout : null, child.stderr].map((stream) => {
    const kept = { text: '' };
    stream?.setEncoding('utf8').on('data', (text: string) => (kept.text = (kept.text + text).slice(-16_000_000)));
    return kept;
  });
  const exit = await exitOf(child, 'close');
  if (!succeeded(exit)) throw new Error(lastLine(error?.text ?? '') || describeExit(exit));
  return out?.text ?? '';
}

/** Runs a program in a session of its own, out of the reach of Ctrl-C: the harness decides what that ends. */
export function capture([program = '', ...args]: readonly string[], options: SpawnOptions = {}): Promise<string> {
  return outputOf(
    spawn(program, args, { detached: true, stdio: ['ignore', 'pipe', 'pipe'], killSignal: 'SIGKILL', ...options }),
  );
}
