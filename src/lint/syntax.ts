// Parses bash with tree-sitter, into plain objects that outlive the parser's memory.
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Parser, TreeCursor } from 'web-tree-sitter';
import { packageRoot } from '../paths.js';

export interface Node {
  readonly type: string;
  /** Its role in its parent, such as `argument`. */
  readonly field?: string;
  readonly text: string;
  /** Where it starts in the file, even if it was parsed from a string in that file. */
  readonly at: number;
  readonly parent?: Node;
  readonly children: Node[];
}

export interface Syntax {
  readonly root: Node;
  /** Where the first thing is that does not parse. */
  readonly errorAt?: number;
}

export type Parse = (text: string) => Syntax;

const deepest = 500;

export async function loadParser(): Promise<Parse> {
  // V8 would optimize the grammar in the background for most of a second, and Node waits for that before it exits.
  setFlagsFromString('--liftoff-only');
  const { Language, Parser } = await import('web-tree-sitter');
  await Parser.init();
  const parser = new Parser();
  parser.setLanguage(await Language.load(join(packageRoot, 'dist/tree-sitter-bash.wasm')));
  return (text) => parse(parser, text);
}

function parse(parser: Parser, text: string): Syntax {
  const deadline = Date.now() + 10_000;
  const tree = parser.parse(text, null, { progressCallback: () => Date.now() > deadline });
  if (!tree) {
    parser.reset();
    return { root: { type: 'program', text, at: 0, children: [] }, errorAt: 0 };
  }
  let errorAt: number | undefined;
  const copy = (cursor: TreeCursor, parent: Node | undefined, depth: number): Node => {
    const { nodeType: type, startIndex } = cursor;
    const node = {
      type,
      field: cursor.currentFieldName ?? undefined,
      text: text.slice(startIndex, cursor.endIndex),
      at: startIndex,
      parent,
      children: [] as Node[],
    };
    if (type === 'ERROR' || cursor.nodeIsMissing || depth > deepest) errorAt ??= node.at;
    if (depth <= deepest && cursor.gotoFirstChild()) {
      do node.children.push(copy(cursor, node, depth + 1));
      while (cursor.gotoNextSibling());
      cursor.gotoParent();
    }
    return node;
  };
  const cursor = tree.walk();
  const root = copy(cursor, undefined, 0);
  if (tree.rootNode.hasError) errorAt ??= root.at;
  cursor.delete();
  tree.delete();
  return { root, errorAt };
}

export const field = (node: Node, name: string): Node | undefined =>
  node.children.find((child) => child.field === name);

export function descendants(node: Node, found: Node[] = []): Node[] {
  found.push(node);
  for (const child of node.children) descendants(child, found);
  return found;
}

export function ancestorsOf(node: Node): Node[] {
  const found = [];
  for (let above = node.parent; above; above = above.parent) found.push(above);
  return found;
}
