// What can be known of a command's words without running anything.
import type { Node } from './syntax.js';

export interface Word {
  readonly node: Node;
  /** Its value, if that is certain. */
  readonly value?: string;
  /** Its value with `unknown` for each expansion. */
  readonly pattern: string;
  /** Where each character of the pattern comes from in the file. */
  readonly places: readonly number[];
  /** It may become no word, or several. */
  readonly splits: boolean;
}

/** Stands for an expansion. As bash it is an unquoted variable, which is just as unknown in a string that gets evaluated. */
export const unknown = '${_unknown_}';
export const knownText = (word: Word): string => word.pattern.replaceAll(unknown, '');

/** `placeOf` gives the place in the file of an index into a node's text. */
export function readWord(node: Node, placeOf: (node: Node, index: number) => number): Word {
  let pattern = '';
  let splits = false;
  const places: number[] = [];
  const add = (part: Node, from: number, to: number, escapes?: RegExp): void => {
    for (let index = from; index < to; index++) {
      const escaped = part.text[index] === '\\' && index + 1 < to && escapes?.test(part.text.charAt(index + 1));
      if (escaped && part.text[++index] === '\n') continue;
      pattern += part.text.charAt(index);
      places.push(placeOf(part, index));
    }
  };
  const addUnknown = (part: Node, many: boolean): void => {
    pattern += unknown;
    places.push(...Array<number>(unknown.length).fill(part.at));
    splits ||= many;
  };
  const visit = (part: Node): void => {
    if (['concatenation', 'command_name'].includes(part.type)) {
      part.children.forEach(visit);
    } else if (part.type === 'raw_string') {
      add(part, 1, part.text.length - 1);
    } else if (part.type === 'string') {
      // The text between the expansions is taken from the string itself, as the grammar leaves gaps there.
      let from = 1;
      for (const child of part.children.filter(({ type }) => /expansion|substitution/.test(type))) {
        const text = child.text.trimStart();
        const start = findUnescaped(part.text, text, from);
        add(part, from, start, /[$`"\\\n]/);
        addUnknown(child, /^\$(?:@|\{[!@]|\{\w+\[@\])/.test(text));
        from = start + text.length;
      }
      add(part, from, part.text.length - 1, /[$`"\\\n]/);
    } else if (['word', 'number', 'regex', '==', '=~'].includes(part.type)) {
      // A glob or braces. The text stays, for what it is worth.
      if (/[*?[{]/.test(part.text.replace(/\\./g, ''))) splits = true;
      add(part, 0, part.text.length, /./s);
    } else {
      addUnknown(
        part,
        !['ansi_c_string', 'process_substitution', 'arithmetic_expansion', 'translated_string'].includes(part.type) &&
          !/^\$[?#$]$/.test(part.text),
      );
    }
  };
  visit(node);
  return { node, pattern, places, splits, value: splits || pattern.includes(unknown) ? undefined : pattern }; // eslint-disable-line @typescript-eslint/no-unnecessary-condition
}

function findUnescaped(text: string, wanted: string, from: number): number {
  for (let index = from; index < text.length; index++) {
    if (text.startsWith(wanted, index)) return index;
    if (text[index] === '\\') index++;
  }
  return from;
}
