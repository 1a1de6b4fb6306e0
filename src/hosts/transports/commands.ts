import { execa } from 'execa';
import { inOwnSession, outputOf } from '../../io/programs.js';
import type { Started, StartOptions, Transport } from './transport.js';

/** Starts the program on this machine that stands for a command on another. `env` replaces the harness's variables. */
export function startProgram(
  [program = '', ...args]: readonly string[],
  { mayAsk = false, timeout, cancelSignal, streamed }: StartOptions = {},
  env?: NodeJS.ProcessEnv,
): Started {
  const buffer = { stdout: streamed === undefined, stderr: streamed !== 'both' };
  const extendEnv = env === undefined;
  return execa(program, args, { ...inOwnSession, detached: !mayAsk, timeout, cancelSignal, buffer, env, extendEnv });
}

/** Runs a short command on the machine, and gives its output. Throws if it fails, or takes more than `timeout` milliseconds. */
export async function runOn(transport: Transport, command: readonly string[], timeout = 60_000): Promise<string> {
  const started = transport.start(command, { timeout });
  started.stdin.end();
  return outputOf(await started, transport.program);
}
