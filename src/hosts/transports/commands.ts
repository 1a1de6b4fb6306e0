import { outputOf } from '../../io/programs.js';
import type { Transport } from './transport.js';

/** Runs a short command on the machine, and gives its output. Throws if it fails, or takes more than `timeout` milliseconds. */
export async function runOn(transport: Transport, command: readonly string[], timeout = 60_000): Promise<string> {
  const started = transport.start(command, { timeout });
  started.stdin.end();
  return outputOf(await started, transport.program);
}
