import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isFile, readStart } from '../../io/input.js';

export const scriptNames = ['runtest.sh', 'test.sh'];

export function scriptIn(directory: string, names: readonly string[] = scriptNames): string | undefined {
  const found = names.find((name) => isFile(`${directory}/${name}`));
  return found && join(directory, found);
}

/** How to run a script from its own directory. It need not be executable, and with no `#!` line it is bash. */
export function commandFor(path: string): string[] {
  const head = readStart(path, 256).toString('latin1');
  const script = `./${basename(path)}`;
  const [, interpreter, argument] = /^#![ \t]*(\S+)[ \t]*(.*)/.exec(head) ?? [];
  const canStartItself = head.startsWith('\x7fELF') || (interpreter !== undefined && !head.includes('\r'));
  if (canStartItself && (statSync(path).mode & 0o111) !== 0) return [script];
  return [interpreter ?? 'bash', ...(argument?.trim() ? [argument.trim()] : []), script];
}
