// What the synopses of the reference say about a call.
import { readReference, type ReferenceEntry } from './reference.js';
import { type Command, runOperands } from './script.js';
import type { Word } from './words.js';

export interface Signature {
  readonly entry: ReferenceEntry;
  /** Whether each option takes a value. */
  readonly options: ReadonlyMap<string, boolean>;
  /** Options that are a whole form of the call, such as `--all`. */
  readonly forms: readonly string[];
  readonly fewest: number;
  readonly most: number;
}

export function parseSignature(entry: ReferenceEntry): Signature {
  const options = new Map<string, boolean>();
  const forms: string[] = [];
  let [fewest, most] = [Infinity, 0];
  for (const synopsis of entry.synopses) {
    const rest = synopsis
      .slice(entry.name.length)
      .replace(/\[(-[\w|-]+)( \w+)?\]/g, (_, names: string, value?: string) => {
        for (const name of names.split('|')) options.set(name, value !== undefined);
        return '';
      })
      .trim();
    if (rest.startsWith('-')) {
      forms.push(rest);
      continue;
    }
    const count = (text: string): number => text.match(/[^\s[\]]+/g)?.length ?? 0;
    fewest = Math.min(fewest, count(rest.replace(/\[(?:[^[\]]|\[[^[\]]*\])*\]/g, '')));
    most = Math.max(most, rest.includes('...') ? Infinity : count(rest));
  }
  return { entry, options, forms, fewest, most };
}

let signatures: ReadonlyMap<string, Signature> | undefined;

export function allSignatures(): ReadonlyMap<string, Signature> {
  return (signatures ??= new Map(readReference().map((entry) => [entry.name, parseSignature(entry)])));
}

export interface Arguments {
  readonly operands: readonly Word[];
  /** The value of each option that was given. */
  readonly options: ReadonlyMap<string, Word | undefined>;
  readonly unknownOptions: readonly Word[];
}

/** A long option may be cut to a prefix that no other has. */
function inFull(option: string, known: readonly string[]): string {
  const [only, ...others] = option.startsWith('--') ? known.filter((each) => each.startsWith(option)) : [];
  return only !== undefined && others.length === 0 ? only : option;
}

/** Sorts a call's words as the library would. */
export function sortArguments(command: Command, { options: known, forms }: Signature): Arguments {
  const result = { operands: [] as Word[], options: new Map<string, Word | undefined>(), unknownOptions: [] as Word[] };
  if (command.name === 'rlRun') {
    // A comment may start with a dash, but a command does not.
    const operands = runOperands(command);
    const first = operands.findIndex(({ value }) => !/^--?[a-z]/i.test(value ?? ''));
    return {
      ...result,
      unknownOptions: operands.slice(0, first < 0 ? undefined : first),
      operands: first < 0 ? [] : operands.slice(first),
    };
  }
  const rest = [...command.words];
  for (let word; (word = rest.shift());) {
    const [, written, attached] =
      /^(--[\w-]+)(=.*)?$/s.exec(word.pattern) ?? /^(-[a-z])(.+)?$/is.exec(word.pattern) ?? [];
    const name = written && inFull(written, [...known.keys()]);
    if (word.value === '--' && known.size > 0) result.operands.push(...rest.splice(0));
    else if (!name || known.size + forms.length === 0 || (word.value === undefined && !known.has(name)))
      result.operands.push(word);
    else if (known.has(name) || forms.includes(name))
      result.options.set(name, known.get(name) && attached === undefined ? rest.shift() : undefined);
    else result.unknownOptions.push(word);
  }
  return result;
}
