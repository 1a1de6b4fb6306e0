// A test's phases and steps, in the order of its text, with its functions written out where they are called.
import { phaseEnd, phaseStart } from '../flow.js';
import type { Call, Subject } from '../rule.js';
import { unknownFunction } from '../rules/unknown-function.js';
import { field, type Node } from '../syntax.js';
import type { Word } from '../words.js';
import { code, prose } from './markdown.js';

/** Both in Markdown. */
export interface Step {
  readonly action: string;
  readonly expected: string;
}

export interface PlannedPhase {
  readonly title: string;
  readonly steps: Step[];
}

/** A word as its author wrote it, less the quotes around it. */
export const written = (word: Word | undefined): string =>
  word?.value ?? word?.node.text.replace(/^"(.*)"$/s, '$1') ?? '';

const relations: Readonly<Record<string, string>> = {
  rlAssertEquals: 'equals',
  rlAssertNotEquals: 'differs from',
  rlAssertGreater: 'is greater than',
  rlAssertGreaterOrEqual: 'is at least',
  rlAssertLesser: 'is less than',
  rlAssertLesserOrEqual: 'is at most',
};

function stepOf({ name, operands, node }: Call): Step | undefined {
  const [first = '', second = '', third = ''] = operands.map(written);
  const not = name.includes('Not');
  if (name === 'rlRun')
    return {
      action: third ? `${prose(third)}: ${code(first)}` : code(first),
      expected: `Exit status ${prose(second || '0')}`,
    };
  if (relations[name]) return { action: prose(first), expected: `${code(second)} ${relations[name]} ${code(third)}` };
  if (name === 'rlAssert0') return { action: prose(first), expected: `${code(second)} is 0` };
  if (/^rlAssert(?:Not)?Exists$/.test(name))
    return { action: `Look for ${code(first)}`, expected: not ? 'It does not exist' : 'It exists' };
  if (/^rlAssert(?:Not)?Grep$/.test(name)) {
    return {
      action: `Search ${/^\$\{?rlRun_LOG\}?$/.test(second) ? 'the output' : code(second)}`,
      expected: `It ${not ? 'does not contain' : 'contains'} ${code(first)}`,
    };
  }
  if (/^rlAssert(?:Not)?Differ$/.test(name))
    return {
      action: `Compare ${code(first)} with ${code(second)}`,
      expected: not ? 'They are the same' : 'They differ',
    };
  if (/^rlAssert(?:Not)?Rpm$/.test(name) && first)
    return { action: `Look for the package ${code(first)}`, expected: not ? 'It is not installed' : 'It is installed' };
  if (name.startsWith('rlAssert')) return { action: code(node.text), expected: 'It holds' };
  const outcome = { rlPass: 'Passes', rlFail: 'Fails', rlDie: 'Fails, and ends the test', rlSkip: 'Skips the phase' }[
    name
  ];
  if (outcome) return { action: prose(first) || code(name), expected: outcome };
  if (name.startsWith('rlLogMetric'))
    return { action: `Measure ${code(first)}`, expected: `${name.endsWith('Low') ? 'Lower' : 'Higher'} is better` };
  return /^rl(?:File|Service|Socket|Wait|Watchdog|Mount|RpmInstall|VirtualXSt|Cleanup|BundleLogs)/.test(name)
    ? { action: code(node.text), expected: '' }
    : undefined;
}

/** What has to hold for a child of this node to run. */
function conditionOf(node: Node, child: Node, calls: ReadonlyMap<Node, Call>): string | undefined {
  const condition = (of: Node): string =>
    code(
      of.children
        .slice(
          1,
          of.children.findIndex(({ type }) => type === 'then' || type === 'do_group'),
        )
        .map(({ text }) => text)
        .join(' ')
        .replace(/\s*;$/, ''),
    );
  const isAfter = (type: string): boolean =>
    node.children.indexOf(child) > node.children.findIndex((each) => each.type === type);
  switch (node.type) {
    case 'if_statement': {
      if (!child.type.endsWith('_clause')) return isAfter('then') ? `if ${condition(node)}` : undefined;
      const earlier = node.children.slice(0, node.children.indexOf(child)).filter(({ type }) => type === 'elif_clause');
      return `unless ${[node, ...earlier].map(condition).join(' or ')}`;
    }
    case 'elif_clause':
      return isAfter('then') ? `if ${condition(node)}` : undefined;
    case 'while_statement':
      return child.field === 'body' ? `${node.children[0]?.text ?? ''} ${condition(node)}` : undefined;
    case 'for_statement':
    case 'c_style_for_statement':
      return child.field === 'body' ? `for ${condition(node)}` : undefined;
    case 'case_statement':
      return child.type === 'case_item'
        ? `if ${code(field(node, 'value')?.text ?? '')} is ${code(child.text.split(')')[0] ?? '')}`
        : undefined;
    case 'list': {
      const [left, operator] = node.children;
      if (!left || child === left || /^rl(?:Phase|Journal)Start/.test(calls.get(left)?.name ?? '')) return undefined;
      return calls.get(left)?.name === 'rlRun'
        ? `if that ${operator?.type === '&&' ? 'succeeds' : 'fails'}`
        : `${operator?.type === '&&' ? 'if' : 'unless'} ${code(left.text.slice(0, 200))}`;
    }
    default:
      return undefined;
  }
}

/** The step of each command that the linter takes for a misspelt function. It would otherwise be missing from the plan. */
function misspeltSteps(subject: Subject): Map<Node, Step> {
  const messages = new Map(unknownFunction.check(subject).map(({ at, message }) => [at, message]));
  const steps = new Map<Node, Step>();
  for (const { node } of subject.script.commands.values()) {
    const message = messages.get(node.at);
    if (message) steps.set(node, { action: code(node.text), expected: `Fails: ${prose(message)}` });
  }
  return steps;
}

export function planOf(subject: Subject): PlannedPhase[] {
  const { script, calls: list } = subject;
  const misspelt = misspeltSteps(subject);
  const calls = new Map(list.map((call) => [call.node, call]));
  const phases: PlannedPhase[] = [];
  const open: { phase: PlannedPhase; name: string; depth: number }[] = [];
  let outside: PlannedPhase | undefined;
  let lastCondition = '';
  let budget = 200_000;
  const remark = (conditions: readonly string[]): string =>
    conditions.length > 0 ? ` (${conditions.join(', ')})` : '';

  const visit = (node: Node, conditions: readonly string[], calling: readonly Node[]): void => {
    if (node.type === 'function_definition' || budget-- < 0) return;
    for (const child of node.children)
      visit(child, [...conditions, ...[conditionOf(node, child, calls) ?? []].flat()], calling);
    const callee = script.functions.get(script.commands.get(node)?.name ?? '');
    const body = callee && !calling.includes(callee) && field(callee, 'body');
    if (body) visit(body, conditions, [...calling, callee]);
    const call = calls.get(node);
    if (call && phaseStart.test(call.name)) {
      const kind = call.name.replace(/^rl(?:PhaseStart|jAddPhase)/, '');
      const name = prose(written(call.operands[kind ? 0 : 1]) || kind || 'Phase');
      const phase = { title: [...open.map((each) => each.name), name].join(' / ') + remark(conditions), steps: [] };
      phases.push(phase);
      open.push({ phase, name, depth: conditions.length });
      outside = undefined;
    }
    if (call && phaseEnd.test(call.name)) open.pop();
    const step = call ? stepOf(call) : misspelt.get(node);
    if (!step) return;
    if (open.length === 0 && !outside) phases.push((outside = { title: 'Outside any phase', steps: [] }));
    const steps = (open.at(-1)?.phase ?? outside)?.steps ?? [];
    const condition = remark(conditions.slice(open.at(-1)?.depth ?? 0));
    steps.push({
      ...step,
      action: step.action + (condition && condition === lastCondition && steps.length > 0 ? ' (likewise)' : condition),
    });
    lastCondition = condition;
  };
  visit(script.root, [], []);
  return phases;
}
