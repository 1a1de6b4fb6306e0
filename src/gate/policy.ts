// Greenwave's policy files.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { blaming } from '../io/errors.js';
import { isDirectory, readText } from '../io/input.js';
import { validated } from '../io/validate.js';
import { isMapping, type Mapping, parseYamlDocuments } from '../io/yaml.js';
import { TimeReader } from '../journal/time.js';

export type Rule =
  | {
      readonly type: 'PassingTestCaseRule';
      readonly testcase: string;
      readonly scenario?: string;
      readonly since?: number;
      readonly until?: number;
    }
  | { readonly type: 'RemoteRule'; readonly required: boolean };

export interface Policy {
  readonly id: string;
  readonly contexts: readonly string[];
  /** Globs. */
  readonly productVersions: readonly string[];
  /** Any, if there is none. */
  readonly subjectType?: string;
  readonly packages: readonly string[];
  readonly excludedPackages: readonly string[];
  readonly rules: readonly Rule[];
}

const [text, texts] = [z.optional(z.string()), z.optional(z.array(z.string()))];
/** YAML 1.1's booleans, which Greenwave reads in any letter case. */
export const flag = z.optional(
  z.pipe(z.string().check(z.toLowerCase()), z.enum(['true', 'false', 'yes', 'no', 'on', 'off'])),
);
export const isOn = (value: string): boolean => ['true', 'yes', 'on'].includes(value);

const policySchema = z.strictObject({
  type: z.optional(z.literal('Policy')),
  id: text,
  decision_context: text,
  decision_contexts: texts,
  product_versions: texts,
  subject_type: text,
  packages: texts,
  excluded_packages: texts,
  blacklist: texts,
  relevance_key: text,
  relevance_value: text,
  rules: z.array(z.unknown()),
});
const testRuleSchema = z.strictObject({
  type: z.string(),
  test_case_name: z.string(),
  scenario: text,
  valid_since: text,
  valid_until: text,
});
const remoteRuleSchema = z.strictObject({
  type: z.string(),
  required: flag,
  sources: texts,
  source: text,
});

/** A date with no time is midnight, and a time with no zone is UTC. */
export function parseMoment(value: string): number {
  const time = new TimeReader().read(/^\d{4}-\d\d-\d\d$/.test(value) ? `${value} 00:00` : value);
  if (time === undefined) throw new Error(`'${value}' is not a date, such as 2026-01-31 or 2026-01-31T12:00:00Z`);
  return time;
}

/** Every scalar is read as text, so a null has to be recognised here. Its key stays, in case that is misspelt. */
export function withoutNulls(value: unknown): unknown {
  const isNull = (each: unknown): boolean => each === null || (typeof each === 'string' && /^(?:|~|null)$/i.test(each));
  return isMapping(value)
    ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, isNull(each) ? undefined : each]))
    : value;
}

function parseRule(value: unknown, where: string, remote: boolean): Rule {
  const { type } = isMapping(value) ? value : ({} as Mapping);
  if (type === 'RemoteRule' && remote) throw new Error(`${where}: a gating.yaml cannot have a RemoteRule`);
  if (type === 'RemoteRule')
    return {
      type,
      required: isOn(validated(remoteRuleSchema, withoutNulls(value), where).required ?? 'false'),
    };
  if (type !== 'PassingTestCaseRule')
    throw new Error(
      `${where} must be a !PassingTestCaseRule or a !RemoteRule${typeof type === 'string' ? `, not !${type}` : ''}`,
    );
  const rule = validated(testRuleSchema, withoutNulls(value), where);
  const [since, until] = [rule.valid_since, rule.valid_until].map((moment) =>
    moment === undefined ? undefined : parseMoment(moment),
  );
  return { type, testcase: rule.test_case_name, scenario: rule.scenario, since, until };
}

/** The policies in a text. A subject's own gating.yaml is `remote`, and may leave out what the policy above it says. */
export function parsePolicies(source: string, file: string, remote = false): Policy[] {
  const documents = parseYamlDocuments(source, file, { schema: 'failsafe', tagKey: 'type' }).filter(Boolean);
  return blaming(file, () =>
    documents.map((document, index): Policy => {
      const where = `policy ${isMapping(document) && typeof document.id === 'string' ? `'${document.id}'` : index + 1}`;
      const policy = validated(policySchema, withoutNulls(document), where);
      const contexts = [policy.decision_context ?? [], policy.decision_contexts ?? []].flat();
      const missing =
        contexts.length === 0
          ? 'decision_contexts'
          : remote
            ? undefined
            : (['id', 'product_versions', 'subject_type'] as const).find((key) => !policy[key]?.length);
      if (missing) throw new Error(`${where} has no ${missing}`);
      return {
        id: policy.id ?? `${file} #${index + 1}`,
        contexts,
        productVersions: policy.product_versions ?? ['*'],
        subjectType: policy.subject_type,
        packages: policy.packages ?? [],
        excludedPackages: [...(policy.excluded_packages ?? []), ...(policy.blacklist ?? [])],
        rules: policy.rules.map((rule, number) => parseRule(rule, `${where}, rule ${number + 1}`, remote)),
      };
    }),
  );
}

/** The policies in a file, or in the YAML files of a directory. */
export function readPolicies(path: string): Policy[] {
  const files = isDirectory(path)
    ? readdirSync(path)
        .filter((name) => /\.ya?ml$/.test(name))
        .sort()
        .map((name) => join(path, name))
    : [path];
  return files.flatMap((file) => parsePolicies(readText(file), file));
}
