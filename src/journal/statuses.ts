// What the exit status of a failed command means.
import { constants } from 'node:os';
import type { Assert } from './model.js';

const meanings = new Map([
  [126, 'the command was found but could not be run: it is not executable, is a directory, or is for another machine'],
  [127, 'the command was not found, or its interpreter or one of its shared libraries was not'],
]);

const signalCauses = new Map(
  Object.entries({
    SIGINT: 'an interrupt, such as Ctrl-C',
    SIGILL: 'an illegal instruction',
    SIGABRT: 'it aborted, as after a failed assertion',
    SIGBUS: 'a bus error',
    SIGFPE: 'an arithmetic error',
    SIGKILL: 'often from a timeout, or for lack of memory',
    SIGSEGV: 'a segmentation fault',
    SIGPIPE: 'it wrote to a pipe that nothing reads',
    SIGTERM: 'something asked it to end',
    SIGXCPU: 'it used up its processor time',
    SIGXFSZ: 'a file grew past its limit',
    SIGSYS: 'a forbidden system call',
  }),
);

function meaningOf(status: number): string | undefined {
  const [signal] = Object.entries(constants.signals).find(([, number]) => number + 128 === status) ?? [];
  if (!signal) return meanings.get(status);
  const cause = signalCauses.get(signal);
  return `the command was killed by ${signal}${cause ? ` (${cause})` : ''}`;
}

/** The end of rlRun's message is the only place where BeakerLib's journals have the status. */
export function withMeaningOfStatus(assert: Assert): Assert {
  if (assert.evidence !== undefined || assert.command === undefined) return assert;
  const status = Number(/, got (\d+)\)\s*$/.exec(assert.message.slice(-20))?.[1]);
  const meaning = meaningOf(status);
  return meaning ? { ...assert, evidence: `Status ${status} means that ${meaning}.` } : assert;
}
