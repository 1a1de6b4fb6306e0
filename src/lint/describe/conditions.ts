// What has to hold for a statement to run, in words.
import { code } from '../../formats/markdown-text.js';
import type { Call } from '../rule.js';
import { field, type Node } from '../syntax.js';

type Calls = ReadonlyMap<Node, Call>;
type Condition = (node: Node, child: Node, calls: Calls) => string | undefined;

/** The words between a statement's keyword and its `then` or `do`. */
function headOf({ children }: Node): string {
  const end = children.findIndex(({ type }) => type === 'then' || type === 'do_group');
  const words = children.slice(1, end).map(({ text }) => text);
  return code(words.join(' ').replace(/\s*;$/, ''));
}

const afterThen: Condition = (node, child) => {
  const then = node.children.findIndex(({ type }) => type === 'then');
  return node.children.indexOf(child) > then ? `if ${headOf(node)}` : undefined;
};

const inIf: Condition = (node, child, calls) => {
  if (!child.type.endsWith('_clause')) return afterThen(node, child, calls);
  const earlier = node.children.slice(0, node.children.indexOf(child)).filter(({ type }) => type === 'elif_clause');
  return `unless ${[node, ...earlier].map(headOf).join(' or ')}`;
};

const inLoop: Condition = (node, child) => {
  const [keyword] = node.children;
  return child.field === 'body' && keyword ? `${keyword.text} ${headOf(node)}` : undefined;
};

const inCase: Condition = (node, child) => {
  if (child.type !== 'case_item') return undefined;
  const [pattern = ''] = child.text.split(')');
  return `if ${code(field(node, 'value')?.text ?? '')} is ${code(pattern)}`;
};

const inList: Condition = ({ children: [left, operator] }, child, calls) => {
  if (!left || child === left) return undefined;
  const name = calls.get(left)?.name ?? '';
  const isAnd = operator?.type === '&&';
  if (/^rl(?:Phase|Journal)Start/.test(name)) return undefined;
  if (name === 'rlRun') return `if that ${isAnd ? 'succeeds' : 'fails'}`;
  return `${isAnd ? 'if' : 'unless'} ${code(left.text.slice(0, 200))}`;
};

const conditions = new Map<string, Condition>([
  ['if_statement', inIf],
  ['elif_clause', afterThen],
  ['while_statement', inLoop],
  ['for_statement', inLoop],
  ['c_style_for_statement', inLoop],
  ['case_statement', inCase],
  ['list', inList],
]);

/** What has to hold for a child of this node to run. */
export const conditionOf: Condition = (node, child, calls) => conditions.get(node.type)?.(node, child, calls);
