// beakerlib-testwatcher COMMAND...: runs a test, and then its cleanup, however the test ends.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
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

  let runningPid: number | undefined;
  let interruption: NodeJS.Signals | undefined;
  let cleaning = false;
  // TERM means that the machine is going down: the test goes on after the reboot, and its cleanup must wait.
  process.on('SIGTERM', () => process.exit(statusOf('SIGTERM')));
  for (const signal of ['SIGINT', 'SIGHUP'] as const) {
    process.on(signal, () => {
      // A closing terminal may send HUP more than once, whereas a second Ctrl-C is meant to end the cleanup.
      if (cleaning && signal === 'SIGHUP') return;
      interruption = signal;
      if (runningPid) killTree(runningPid);
    });
  }
  const run = async (command: string, words: readonly string[]): Promise<number> => {
    const env = { TESTWATCHER_CLPATH: pathFile };
    const child = execa(command, words, { stdio: 'inherit', detached: true, reject: false, env });
    runningPid = child.pid;
    const { exitCode, signal, cause } = await child;
    if (signal) return statusOf(signal);
    if (exitCode !== undefined) return exitCode;
    writeStderr(`beakerlib-testwatcher: ${command}: ${causeOf(cause)}\n`);
    return errorCode(cause) === 'ENOENT' ? 127 : 126;
  };

  const status = await run(program, args);
  cleaning = true;
  const cleanup = isFile(pathFile) ? readFileSync(pathFile, 'utf8').replace(/\n$/, '') : '';
  if (cleanup && isFile(cleanup)) await run('bash', [cleanup]);
  return interruption ? statusOf(interruption) : status;
}
