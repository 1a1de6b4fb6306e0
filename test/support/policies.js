// Policies, results and questions for the gate.
import { decide, parsePolicies } from '../../dist/index.js';

export const policy = (rules, more = '') =>
  `--- !Policy\nid: stable\nproduct_versions: [fedora-*]\ndecision_contexts: [push]\nsubject_type: koji_build\n${more}\nrules:\n${rules.map((rule) => `  - ${rule}\n`).join('')}`;
export const passing = (name, more = '') => `!PassingTestCaseRule {test_case_name: ${name}, ${more}}`;
export const subject = 'greet-tools-1.0-1.fc43';
export const result = (name, verdict, end = 1, facts = {}) => ({
  name,
  end,
  zone: {},
  facts: Object.entries(facts).map(([name, value]) => ({ name, value })),
  entries: verdict === 'ERROR' ? [] : [{ kind: 'phase', name: 'p', result: verdict, entries: [] }],
});

/** The types of the satisfied and the unsatisfied requirements, as `passed|failed missing`. */
export function types(text, journals, more) {
  const question = {
    context: 'push',
    productVersion: 'fedora-43',
    subject,
    subjectType: 'koji_build',
    time: Date.parse('2026-06-01T00:00Z'),
    waivers: [],
    gatingYaml: () => undefined,
  };
  const decision = decide(journals, { ...question, policies: parsePolicies(text, 'p'), ...more });
  return (
    decision &&
    [decision.satisfied_requirements, decision.unsatisfied_requirements]
      .map((list) => list.map(({ type }) => type.replace('test-result-', '')).join(' '))
      .join('|')
  );
}
