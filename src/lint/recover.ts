// The grammar rejects a few things that bash accepts. Each such statement is blanked out, so that the rest can be read.
import { outlineOf, type Span } from './statements.js';
import { descendants, type Node, type Parse } from './syntax.js';

export interface Recovered {
  readonly root: Node;
  /** The statements that could not be read. Each is also a node of the type `gap`, unless it is only a redirection. */
  readonly gaps: readonly Span[];
  /** Where the trouble starts, if even the structure could not be read. The tree is then a flat list of statements. */
  readonly errorAt?: number;
}

export function parseWithGaps(text: string, parse: Parse): Recovered {
  const first = parse(text);
  if (first.errorAt === undefined) return { root: first.root, gaps: [] };

  // The bodies of here-documents hold no commands, and the grammar often stumbles over what follows their operators.
  const { statements, documents, comments } = outlineOf(text);
  const plain = overwrite(text, documents, spaces);
  const gaps = statements.filter(({ from, to }) => parse(`${plain.slice(from, to)}\n`).errorAt !== undefined);
  const patched = overwrite(plain, gaps, placeholder);
  const second = parse(patched);
  if (second.errorAt === undefined) return { root: withGaps(second.root, gaps, text), gaps };

  // Some statements trouble the grammar only beside their neighbours.
  for (const suspect of statementsAround(statements, second.errorAt)) {
    const third = parse(overwrite(patched, [suspect], placeholder));
    const all = [...gaps, suspect];
    if (third.errorAt === undefined) return { root: withGaps(third.root, all, text), gaps: all };
  }

  const definitions = statements.filter(({ to }) => /^\s*(?:\(\s*\)|\{)/.test(text.slice(to, to + 20)));
  const flat = parse(flatten(overwrite(patched, definitions, placeholder), [...statements, ...comments]));
  const root = flat.errorAt === undefined ? flat.root : { ...flat.root, children: [] };
  return { root: withGaps(root, [...gaps, ...definitions], text), gaps, errorAt: second.errorAt };
}

const spaces = (original: string): string => ' '.repeat(original.length);

/** Something of the same length that parses where the statement stood. As a command, its name is unknown. */
function placeholder(original: string): string {
  if (/^\d*[<>&]/.test(original)) return spaces(original);
  if (original.startsWith('((') && original.length > 5)
    return `${(original.includes(';') ? '((;;' : '((1').padEnd(original.length - 2)}))`;
  return original.length > 1 ? '$'.padEnd(original.length, '_') : ':';
}

/** The spans are in the order of the text. One that starts inside another is passed over. */
function overwrite(text: string, spans: readonly Span[], fill: (original: string) => string): string {
  let result = '';
  for (const { from, to } of spans) {
    if (from >= result.length) result += text.slice(result.length, from) + fill(text.slice(from, to));
  }
  return result + text.slice(result.length);
}

/** Only these spans, each in its place and on a line of its own. */
function flatten(text: string, spans: readonly Span[]): string {
  let result = '';
  for (const { from, to } of spans.toSorted((one, other) => one.from - other.from)) {
    if (from >= result.length) result = `${result.padEnd(from)}${text.slice(from, to)}\n`;
  }
  return result;
}

function statementsAround(statements: readonly Span[], at: number): Span[] {
  const found = statements.findIndex(({ to }) => to > at);
  const index = found < 0 ? statements.length - 1 : found;
  return [index, index + 1, index - 1].flatMap((each) => statements[each] ?? []);
}

/** Gives each placeholder the type `gap`, and it and the nodes above it their true text. */
function withGaps(root: Node, gaps: readonly Span[], text: string): Node {
  const ends = new Map(gaps.map(({ from, to }) => [from, to]));
  for (const node of descendants(root)) {
    const end = node.at + node.text.length;
    const isGap = ends.get(node.at) === end && ['command', 'simple_expansion'].includes(node.type);
    if (isGap) Object.assign(node, { type: 'gap', children: [] });
    Object.assign(node, { text: text.slice(node.at, end) });
  }
  return root;
}
