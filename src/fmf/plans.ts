// Makes plans of adjusted nodes: their steps, and the phases of each.
import { isMapping, type Mapping } from '../io/yaml.js';
import { parseCondition } from './condition.js';
import type { Context } from './context.js';
import { otherKeys } from './tests.js';
import type { Node } from './tree.js';
import { inOrder, isAbsent, listOf, mapIn, mapsIn, orderIn, textIn, textsIn } from './values.js';

export interface Phase {
  readonly name: string;
  readonly how: string;
  readonly order: number;
  /** The names or roles of its guests. With none, it is for all. */
  readonly where: readonly string[];
  readonly data: Mapping;
}

const workKeys = {
  shell: ['script'],
  install: ['package', 'directory', 'copr', 'exclude', 'missing'],
  ansible: ['playbook', 'playbooks', 'extra-args'],
};
const sourceKeys = ['url', 'ref', 'path', 'prune'];

/** For each step, the ways that Burette has, with their keys. The first is the default. */
const ways = {
  discover: {
    shell: [...sourceKeys, 'tests'],
    fmf: [...sourceKeys, 'test', 'include', 'exclude', 'filter', 'adjust-tests'],
  },
  prepare: workKeys,
  execute: { tmt: ['script', 'exit-first', 'no-progress-bar'] },
  finish: { shell: workKeys.shell, ansible: workKeys.ansible },
  report: { display: [], html: ['open'], junit: [] },
} satisfies Record<string, Record<string, string[]>>;

type Step = keyof typeof ways;
const commonKeys = ['how', 'name', 'order', 'when', 'where', 'summary'];
const planKeys = new Set([
  ...Object.keys(ways),
  ...['provision', 'context', 'environment', 'environment-file', 'adjust', 'enabled', 'order', 'plan'],
  ...['summary', 'description', 'contact', 'author', 'id', 'link', 'tag', 'tier', 'gate'],
]);

/** Only the phases whose `when` holds, in their order. */
export interface Steps extends Readonly<Record<Step | 'provision', readonly Phase[]>> {
  /** Several discover phases are written, so each puts its name before its tests. */
  readonly prefixesTests: boolean;
  /** A sentence for each thing in it that Burette does not act on. */
  readonly unsupported: readonly string[];
}

export const importOf = ({ plan }: Mapping): Mapping | undefined =>
  isMapping(plan) && isMapping(plan.import) ? plan.import : undefined;

export const isPlan = ({ counts, data }: Node): boolean => counts && (!isAbsent(data.execute) || !!importOf(data));

export function contextIn(data: Mapping): Context {
  const dimensions = mapIn(data, 'context');
  return new Map(Object.keys(dimensions).map((name) => [name, textsIn(dimensions, name)]));
}

/** Throws if a value is not of its key's kind. */
export function stepsIn(data: Mapping, context: Context): Steps {
  const unsupported = otherKeys(data, planKeys).map((key) => `a plan's '${key}' is not supported`);
  const supported = (step: Step): Phase[] => {
    const keysByWay = new Map<string, readonly string[]>(Object.entries(ways[step]));
    const [defaultWay = ''] = keysByWay.keys();
    const phases = phasesIn(data, step, defaultWay, context);
    unsupported.push(...phases.flatMap((phase) => unsupportedIn(phase, step, keysByWay.get(phase.how))));
    // Whatever way it names, an execute phase runs the tests.
    return phases.filter(({ how }) => keysByWay.has(how) || step === 'execute');
  };
  return {
    discover: supported('discover'),
    provision: phasesIn(data, 'provision', 'virtual', context),
    prepare: supported('prepare'),
    execute: supported('execute'),
    report: supported('report'),
    finish: supported('finish'),
    prefixesTests: listOf(data.discover).length > 1,
    unsupported,
  };
}

function unsupportedIn({ how, data }: Phase, step: Step, keys: readonly string[] | undefined): string[] {
  if (!keys) return [`${step} with 'how: ${how}' is not supported`];
  return otherKeys(data, new Set([...commonKeys, ...keys])).map((key) => `'${key}' in ${step} is not supported`);
}

function phasesIn(plan: Mapping, step: string, defaultWay: string, context: Context): Phase[] {
  const written = mapsIn(plan, step);
  const taken = new Set(written.map((data) => textIn(data, 'name')));
  let count = 0;
  const nextName = (): string => {
    const name = `default-${count++}`;
    return taken.has(name) ? nextName() : name;
  };
  const phases = written.map((data) => ({
    name: textIn(data, 'name') ?? nextName(),
    how: textIn(data, 'how') ?? defaultWay,
    order: orderIn(data),
    where: textsIn(data, 'where'),
    data,
  }));
  return inOrder(phases.filter(({ data }) => isWanted(data, context)));
}

function isWanted(phase: Mapping, context: Context): boolean {
  const texts = typeof phase.when === 'boolean' ? [String(phase.when)] : textsIn(phase, 'when');
  const conditions = texts.map((text) => parseCondition(text, { matchCase: true }));
  return conditions.length === 0 || conditions.some((holds) => holds(context) === true);
}
