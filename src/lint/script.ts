// A bash file as the rules see it: its commands, with those in rlRun's strings among them.
import { ancestorsOf, descendants, field, type Node, type Parse } from './syntax.js';
import { readWord, type Word } from './words.js';

export interface Command {
  readonly node: Node;
  /** If it is certain. */
  readonly name?: string;
  readonly words: readonly Word[];
  readonly redirects: readonly Node[];
  /** The rlRun whose string it stands in. */
  readonly within?: Command;
  /** For an rlRun: its command, if that parses. */
  inner?: Node;
}

export interface Script {
  readonly path: string;
  /** With LF line ends. */
  readonly text: string;
  /** The text without its comments. */
  readonly code: string;
  readonly root: Node;
  readonly errorAt?: number;
  /** In the order of the text. */
  readonly commands: ReadonlyMap<Node, Command>;
  /** Every node, also those from rlRun's strings. */
  readonly nodes: readonly Node[];
  readonly functions: ReadonlyMap<string, Node>;
}

export function readScript(path: string, text: string, parse: Parse): Script {
  const commands = new Map<Node, Command>();
  const functions = new Map<string, Node>();
  const nodes: Node[] = [];

  const scan = (
    root: Node,
    placeOf: (node: Node, index: number) => number,
    within: Command | undefined,
    depth: number,
  ): void => {
    for (const node of descendants(root)) {
      nodes.push(node);
      if (node.type === 'function_definition') functions.set(field(node, 'name')?.text ?? '', node);
      if (node.type !== 'command') continue;
      const redirects = redirectsOf(node);
      // The grammar gives the words after a redirection's target to the redirection.
      const trailing = redirects.flatMap((redirect) =>
        redirect.children.filter((child) => child.field === 'destination').slice(1),
      );
      const [name] = node.children
        .filter((child) => child.field === 'name')
        .map((child) => readWord(child, placeOf).value);
      const words = joinAdjacent(
        [...node.children.filter((child) => child.field === 'argument'), ...trailing],
        placeOf,
      ).map((child) => readWord(child, placeOf));
      const command: Command = { node, name, words, redirects, within };
      commands.set(node, command);

      const [string] = name === 'rlRun' && depth < 5 ? runOperands(command) : [];
      if (!string || string.splits) continue;
      const place = (index: number): number =>
        string.places[Math.min(index, string.places.length - 1)] ?? string.node.at;
      const inner = parse(string.pattern);
      if (inner.errorAt !== undefined) continue;
      const offsets = new Map(descendants(inner.root).map((each) => [each, each.at]));
      for (const [each, offset] of offsets) Object.assign(each, { at: place(offset) });
      command.inner = Object.assign(inner.root, { parent: node });
      scan(inner.root, (each, index) => place((offsets.get(each) ?? 0) + index), command, depth + 1);
    }
  };
  const { root, errorAt } = parse(text);
  scan(root, (node, index) => node.at + index, undefined, 0);

  let [code, from] = ['', 0];
  for (const comment of descendants(root).filter(({ type }) => type === 'comment')) {
    code += text.slice(from, comment.at);
    from = comment.at + comment.text.length;
  }
  return { path, text, code: code + text.slice(from), root, errorAt, commands, nodes, functions };
}

/** The grammar breaks some words apart, such as one with a `$` that expands nothing. */
function joinAdjacent(parts: readonly Node[], placeOf: (node: Node, index: number) => number): Node[] {
  const words: Node[] = [];
  let end = NaN;
  for (const part of parts) {
    const before = part.at === end ? words.pop() : undefined;
    words.push(
      before
        ? {
            type: 'concatenation',
            text: before.text + part.text,
            at: before.at,
            parent: part.parent,
            children: [before, part],
          }
        : part,
    );
    end = placeOf(part, part.text.length);
  }
  return words;
}

/** The grammar hangs the redirections of a list's last command on the whole list. */
function redirectsOf(command: Node): Node[] {
  const own = command.children.filter(({ type }) => type === 'file_redirect');
  let node = command;
  while (
    node.parent &&
    ['list', 'pipeline', 'negated_command'].includes(node.parent.type) &&
    node.parent.children.at(-1) === node
  )
    node = node.parent;
  return node.parent?.type === 'redirected_statement' && node.field === 'body'
    ? [...own, ...node.parent.children.filter(({ type }) => type === 'file_redirect')]
    : own;
}

const isRunOption = ({ value }: Word): boolean => /^-[tlcs]+$/.test(value ?? '');

/** rlRun's command, status and comment. */
export function runOperands({ words }: Command): Word[] {
  const end = words.findIndex(({ value }) => value === '--');
  return words.filter((word, index) => (end >= 0 && index >= end ? index > end : !isRunOption(word)));
}

export const callsOf = (script: Script, pattern: RegExp): Command[] =>
  [...script.commands.values()].filter(({ name }) => pattern.test(name ?? ''));
export const isInFunction = (node: Node): boolean =>
  ancestorsOf(node).some(({ type }) => type === 'function_definition');
