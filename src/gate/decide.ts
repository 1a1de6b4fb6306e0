// Whether a subject may ship, as Greenwave would decide it.
import { minimatch } from 'minimatch';
import { plural } from '../io/text.js';
import type { Journal, Result } from '../journal/model.js';
import { factOf, verdictOf, worse } from '../journal/verdict.js';
import type { Policy, Rule } from './policy.js';
import type { Waiver } from './waivers.js';

export interface Question {
  readonly context: string;
  readonly productVersion: string;
  readonly subject: string;
  readonly subjectType: string;
  /** When the subject was built. */
  readonly time: number;
  readonly policies: readonly Policy[];
  readonly waivers: readonly Waiver[];
  /** The subject's own gating.yaml, read only if a rule asks for it. It gives nothing if there is none. */
  readonly gatingYaml: () => readonly Policy[] | undefined;
}

// These two have Greenwave's names, as they are also the JSON output.
export interface Requirement {
  readonly type: string;
  readonly testcase: string | null;
  readonly subject_type: string;
  readonly subject_identifier: string;
  readonly scenario: string | null;
  readonly system_architecture?: string;
  readonly system_variant?: string;
  /** The verdict of the result, or what is wrong with gating.yaml. */
  readonly details?: string;
}

export interface Decision {
  readonly policies_satisfied: boolean;
  readonly summary: string;
  readonly applicable_policies: readonly string[];
  readonly satisfied_requirements: readonly Requirement[];
  readonly unsatisfied_requirements: readonly Requirement[];
}

interface Outcome {
  readonly result: Result;
  readonly time: number;
  readonly scenario?: string;
  readonly arch?: string;
  readonly variant?: string;
}

const matches = (text: string, globs: readonly string[]): boolean =>
  globs.some((glob) =>
    minimatch(text, glob, { dot: true, nobrace: true, noext: true, nonegate: true, nocomment: true }),
  );

export const isSatisfied = ({ type }: Requirement): boolean => /-passed$|-waived$|^excluded$|^fetched-/.test(type);

function applies(policy: Policy, { context, productVersion, subjectType }: Question): boolean {
  return (
    policy.contexts.includes(context) &&
    matches(productVersion, policy.productVersions) &&
    (policy.subjectType ?? subjectType) === subjectType
  );
}

/** The journals that count for the subject, by test case. */
function byTestCase(journals: readonly Journal[], subject: string): Map<string, Journal[]> {
  const groups = new Map<string, Journal[]>();
  for (const journal of journals) {
    if ((factOf(journal, 'subject') ?? subject) !== subject) continue;
    const name = factOf(journal, 'testcase') ?? journal.name;
    if (!groups.get(name)?.push(journal)) groups.set(name, [journal]);
  }
  return groups;
}

/** The latest result of one test, for each scenario, architecture and variant. Of two at the same time, the worse. */
function latestResults(journals: readonly Journal[]): Outcome[] {
  const latest = new Map<string, Outcome>();
  for (const journal of journals) {
    const [scenario, variant] = [factOf(journal, 'scenario'), factOf(journal, 'system_variant')];
    const arch = factOf(journal, 'system_architecture') ?? factOf(journal, 'arch');
    const outcome = { result: verdictOf(journal), time: journal.end ?? journal.start ?? 0, scenario, arch, variant };
    const key = JSON.stringify([scenario, arch, variant]);
    const other = latest.get(key);
    const isWorse =
      other &&
      (other.result === 'PASS' || (outcome.result !== 'PASS' && worse(outcome.result, other.result) !== other.result));
    if (!other || outcome.time > other.time || (outcome.time === other.time && isWorse)) latest.set(key, outcome);
  }
  // A test that never got to a machine has no architecture, and must not outlive a later run that did.
  const all = [...latest.values()];
  return all.filter(
    (one) => one.arch ?? !all.some((other) => other.scenario === one.scenario && other.time > one.time),
  );
}

/** Returns nothing if no policy applies, which is no pass. */
export function decide(journals: readonly Journal[], question: Question): Decision | undefined {
  const { subject, subjectType, productVersion, time } = question;
  const packageName = subject.replace(/-[^-]*-[^-]*$/, '');
  const covers = (policy: Policy): boolean =>
    applies(policy, question) &&
    (policy.packages.length === 0 || matches(packageName, [...policy.packages, ...policy.excludedPackages]));
  const policies = question.policies.filter(covers);
  if (policies.length === 0) return undefined;

  const results = byTestCase(journals, subject);
  const waivers = question.waivers.filter(
    (waiver) =>
      waiver.subject === subject &&
      (waiver.subjectType ?? subjectType) === subjectType &&
      (waiver.productVersion ?? productVersion) === productVersion,
  );
  const requirement = (type: string, testcase: string | null, more: Partial<Requirement> = {}): Requirement => {
    const plain = { type, testcase, subject_type: subjectType, subject_identifier: subject, scenario: null, ...more };
    const waiver = isSatisfied(plain)
      ? undefined
      : waivers.findLast((each) => each.testcase === testcase && (each.scenario ?? plain.scenario) === plain.scenario);
    return waiver?.waived ? { ...plain, type: `${type}-waived` } : plain;
  };

  const ofRule = (rule: Rule): Requirement[] => {
    if (rule.type === 'RemoteRule') {
      let own;
      try {
        own = question.gatingYaml();
      } catch (error) {
        return [requirement('invalid-gating-yaml', 'invalid-gating-yaml', { details: (error as Error).message })];
      }
      if (!own) return rule.required ? [requirement('missing-gating-yaml', 'missing-gating-yaml')] : [];
      return [requirement('fetched-gating-yaml', 'fetched-gating-yaml'), ...own.filter(covers).flatMap(ofPolicy)];
    }
    if (time < (rule.since ?? -Infinity) || time >= (rule.until ?? Infinity)) return [];
    const found = latestResults(results.get(rule.testcase) ?? []).filter(
      ({ scenario }) => (rule.scenario ?? scenario) === scenario,
    );
    if (found.length === 0)
      return [requirement('test-result-missing', rule.testcase, { scenario: rule.scenario ?? null })];
    return found.map(({ result, scenario = null, arch, variant }) => {
      const type = result === 'PASS' ? 'passed' : result === 'ERROR' ? 'errored' : 'failed';
      return requirement(`test-result-${type}`, rule.testcase, {
        scenario,
        system_architecture: arch,
        system_variant: variant,
        details: result,
      });
    });
  };
  const ofPolicy = (policy: Policy): Requirement[] =>
    matches(packageName, policy.excludedPackages) ? [requirement('excluded', null)] : policy.rules.flatMap(ofRule);

  // Repeats are dropped only now, among the rules that hold, so an expired rule cannot hide a live one.
  const all = [...new Map(policies.flatMap(ofPolicy).map((each) => [JSON.stringify(each), each])).values()];
  const unsatisfied = all.filter((each) => !isSatisfied(each));
  return {
    policies_satisfied: unsatisfied.length === 0,
    summary: summarize(all, unsatisfied),
    applicable_policies: policies.map(({ id }) => id),
    satisfied_requirements: all.filter(isSatisfied),
    unsatisfied_requirements: unsatisfied,
  };
}

function summarize(all: readonly Requirement[], unsatisfied: readonly Requirement[]): string {
  const tests = all.filter(({ type }) => type.startsWith('test-result-'));
  const count = (word: string): string[] => {
    const { length } = tests.filter(({ type }) => type.endsWith(`-${word}`));
    return length > 0 ? [`${length} ${word}`] : [];
  };
  const counts =
    tests.length > 0
      ? `Of ${plural(tests.length, 'required test')}, ${['failed', 'errored', 'missing', 'waived', 'passed'].flatMap(count).join(', ')}`
      : 'No tests are required';
  const yaml = unsatisfied.find(({ type }) => type.endsWith('-gating-yaml'));
  return yaml ? `The gating.yaml is ${yaml.type.split('-')[0] ?? ''}${tests.length > 0 ? `. ${counts}` : ''}` : counts;
}
