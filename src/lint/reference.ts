// The reference entries that stand above the library's public functions. They are the one source of the function
// reference, the man page and the linter's signatures.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellDirectory } from '../paths.js';

export interface ReferenceEntry {
  readonly name: string;
  /** The first line of its file. */
  readonly topic: string;
  /** One per form of the call. */
  readonly synopses: readonly string[];
  /** Markdown. */
  readonly description: string;
}

/** The entries of one file. An entry is the comment above an rl function: its synopses, an empty line, and its text. */
export function parseReference(source: string): ReferenceEntry[] {
  const topic = /^# (.*)/.exec(source)?.[1] ?? '';
  return [...source.matchAll(/^((?:# rl.*\n)+)#\n((?:#.*\n)+)(rl\w+)\(\) \{/gm)].map(
    ([, head = '', body = '', name = '']) => {
      const uncomment = (text: string): string => text.replace(/^# ?/gm, '').trimEnd();
      return { name, topic, synopses: uncomment(head).split('\n'), description: uncomment(body) };
    },
  );
}

/** Every public function. */
export function readReference(): ReferenceEntry[] {
  const files = readdirSync(shellDirectory, { recursive: true, encoding: 'utf8' }).filter(
    (name) => name.endsWith('.sh') && !name.startsWith('plugins/'),
  );
  return files.sort().flatMap((name) => parseReference(readFileSync(join(shellDirectory, name), 'utf8')));
}
