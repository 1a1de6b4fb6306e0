// The backend's side of shell/core/backend.sh.
import { writeSync } from 'node:fs';

/** A job for the backend. Each character of an argument is one byte. It returns the shell's status, from 0 to 60. */
export type Action = (args: readonly string[]) => number | Promise<number>;

/** An argument as text. */
export function decoded(argument: string): string {
  return Buffer.from(argument, 'latin1').toString();
}

/** Hands the shell a value, the evidence for the next assert, or a message for the journal. */
export function reply(kind: 'value' | 'evidence' | 'info' | 'warning' | 'error', text: string): void {
  // eslint-disable-next-line no-control-regex
  const escaped = text.replaceAll('\0', '').replace(/[%\t\n\r\x1e]/g, (character) => encodeURIComponent(character));
  writeSync(3, `${kind}\t${escaped}\n`);
}
