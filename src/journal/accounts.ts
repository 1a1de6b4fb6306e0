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
  /** The account of the rlRun that it runs inside, or `?` in a child script, which cannot know. */
  readonly enclosing?: string;
  /** Another command has run beside it. */
  parallel?: boolean;
}

export class Accounts {
  /** Oldest first. */
  private open: Account[] = [];

  begin(account: Account): void {
    if (account.enclosing !== undefined && this.open.length > 0) this.markParallel(account);
    this.open.push(account);
  }

  private markParallel(account: Account): void {
    let { enclosing } = account;
    // More than this many open ones are no longer nested.
    for (const other of this.open.slice(-100).toReversed()) {
      if (other.command === undefined) continue;
      if (other.id === enclosing) {
        enclosing = other.enclosing;
      } else if (enclosing !== '?' || other.enclosing === '?') {
        other.parallel = true;
        account.parallel = true;
      }
    }
  }

  /** Returns that account, if it was open. */
  conclude(id: string): Account | undefined {
    const index = this.open.findLastIndex((account) => account.id === id);
    return index < 0 ? undefined : this.open.splice(index, 1)[0];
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
