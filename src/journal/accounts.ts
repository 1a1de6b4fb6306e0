// The rlRun commands and child tests of a record log that have begun and not concluded.
import { basename, join } from 'node:path';
import { readTail } from '../io/input.js';
import { printable } from '../io/text.js';
import { lineNumber, optional, text } from './record-fields.js';
import { placeOf } from './verdict.js';

/** Its fields are as they stand in the log. Most accounts conclude, and are never put into words. */
export interface Account {
  /** Empty in version 1 of the log, where an open account did not count against the test. */
  readonly id: string;
  /** None for a child test. */
  readonly command?: string;
  readonly file?: string;
  readonly line?: string;
  /** The name of the file that has the command's output. */
  readonly capture?: string;
}

export class Accounts {
  /** Oldest first. */
  private open: Account[] = [];

  begin(account: Account): void {
    this.open.push(account);
  }

  /** Returns whether that account was open. */
  conclude(id: string): boolean {
    const index = this.open.findLastIndex((account) => account.id === id);
    if (index >= 0) this.open.splice(index, 1);
    return index >= 0;
  }

  /** In version 1, an assert ends the latest run of its command, and all that began after that. */
  concludeCommand(command: string): void {
    if (this.open.at(-1)?.id !== '') return;
    const index = this.open.findLastIndex((account) => account.command === command);
    this.open.length = Math.max(0, index);
  }

  /** Drops those of version 1. */
  dropUncounted(): void {
    this.open = this.open.filter(({ id }) => id !== '');
  }

  dropAll(): void {
    this.open = [];
  }

  get latest(): Account | undefined {
    return this.open.at(-1);
  }
}

/** Such as `while running 'sleep 5' at test.sh:3`. */
export function describeAccount({ command, file, line }: Account): string {
  const place = placeOf({ file: optional(file), line: lineNumber(line) });
  const doing = command === undefined ? 'inside a child test that began' : `while running '${text(command)}'`;
  return place ? `${doing} at ${place}` : doing;
}

/** The end of what its command had printed, if that was captured in the journal's `directory`. */
export function capturedOutput({ capture }: Account, directory: string | undefined): string | undefined {
  if (!directory || !capture) return undefined;
  return printable(readTail(join(directory, '.burette/captures', basename(capture)))) || undefined;
}
