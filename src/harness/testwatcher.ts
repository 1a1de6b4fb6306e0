// beakerlib-testwatcher COMMAND...: runs a test, and then its cleanup, however the test ends.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { causeOf, errorCode } from '../io/errors.js';
import { isFile } from '../io/input.js';
import { writeStderr } from '../io/output.js';
import { killTree } from '../io/processes.js';

const statusOf = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** Returns the command's exit status. */
export async function watchTest([program, ...args]: readonly string[]): Promise<number> {
  if (!program) {
    writeStderr('usage: beakerlib-testwatcher COMMAND [ARGUMENT...]\n');
    return 2;
  }
  const folder = mkdtempSync(join(tmpdir(), 'testwatcher-'));
  const pathFile = join(folder, 'cleanup-path');
  writeFileSync(pathFile, '');
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

  let running: ChildProcess | undefined;
  let interruption: NodeJS.Signals | undefined;
  let cleaning = false;
  // TERM means that the machine is going down: the test goes on after the reboot, and its cleanup must wait.
  process.on('SIGTERM', () => process.exit(statusOf('SIGTERM')));
  for (const signal of ['SIGINT', 'SIGHUP'] as const) {
    process.on(signal, () => {
      // A closing terminal may send HUP more than once, whereas a second Ctrl-C is meant to end the cleanup.
      if (cleaning && signal === 'SIGHUP') return;
      interruption = signal;
      if (running?.pid) killTree(running.pid);
    });
  }
  const run = async (command: string, words: readonly string[]): Promise<number> => {
    running = spawn(command, words, {
      stdio: 'inherit',
      detached: true,
      env: { ...process.env, TESTWATCHER_CLPATH: pathFile },
    });
    try {
      const [status, signal] = (await once(running, 'exit')) as [number | null, NodeJS.Signals];
      return status ?? statusOf(signal);
    } catch (error) {
      writeStderr(`beakerlib-testwatcher: ${command}: ${causeOf(error)}\n`);
      return errorCode(error) === 'ENOENT' ? 127 : 126;
    }
  };

  const status = await run(program, args);
  cleaning = true;
  const cleanup = isFile(pathFile) ? readFileSync(pathFile, 'utf8').replace(/\n$/, '') : '';
  if (cleanup && isFile(cleanup)) await run('bash', [cleanup]);
  return interruption ? statusOf(interruption) : status;
}
