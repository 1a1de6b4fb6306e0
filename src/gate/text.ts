import type { Paint } from '../formats/colour.js';
import { printable } from '../io/text.js';
import { type Decision, isSatisfied, type Requirement } from './decide.js';

function describe(requirement: Requirement, paint: Paint): string {
  const { type, testcase, subject_identifier, scenario, system_architecture, system_variant, details } = requirement;
  const [word = '', waived] = type.replace(/^test-result-|-gating-yaml/, '').split('-');
  const name = type.includes('gating-yaml') ? 'gating.yaml' : (testcase ?? subject_identifier);
  const notes = [
    waived && word,
    details && !['PASS', 'FAIL', 'ERROR'].includes(details) && details,
    scenario,
    system_architecture,
    system_variant,
  ].filter(Boolean);
  const label = paint(waived ? 'WARN' : isSatisfied(requirement) ? 'PASS' : 'FAIL', (waived ?? word).padEnd(8));
  return `${label} ${printable(`${name}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`)}\n`;
}

export function formatDecision(decision: Decision, paint: Paint): string {
  const lines = [...decision.satisfied_requirements, ...decision.unsatisfied_requirements].map((each) =>
    describe(each, paint),
  );
  const answer = decision.policies_satisfied ? paint('PASS', 'Satisfied') : paint('FAIL', 'Not satisfied');
  return `${lines.join('')}\n${answer}: ${decision.summary} (${decision.applicable_policies.join(', ')})\n`;
}
