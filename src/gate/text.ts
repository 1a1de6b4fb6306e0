import type { Paint } from '../formats/colour.js';
import { printable } from '../io/text.js';
import type { Decision, Requirement } from './requirements.js';

/** Greenwave's type as a word, such as `failed`, and whether it was waived. */
function readType(type: string): { word: string; waived: boolean } {
  const word = type.replace(/^test-result-|(?:-fetch)?-gating-yaml$|-waived$/g, '');
  return { word, waived: type.endsWith('-waived') };
}

function describe(requirement: Requirement, colour: 'PASS' | 'FAIL', paint: Paint): string {
  const {
    type,
    testcase,
    subject_identifier,
    scenario,
    system_architecture,
    system_variant,
    details = '',
  } = requirement;
  const { word, waived } = readType(type);
  const name = type.endsWith('-gating-yaml') ? 'gating.yaml' : (testcase ?? subject_identifier);
  const isNews = !['PASS', 'FAIL', 'ERROR'].includes(details);
  const notes = [waived && word, isNews && details, scenario, system_architecture, system_variant].filter(Boolean);
  const label = waived ? paint('WARN', 'waived'.padEnd(8)) : paint(colour, word.padEnd(8));
  const remark = notes.length > 0 ? ` (${notes.join(', ')})` : '';
  return `${label} ${printable(name + remark)}\n`;
}

export function formatDecision(decision: Decision, paint: Paint): string {
  const lines = [
    ...decision.satisfied_requirements.map((each) => describe(each, 'PASS', paint)),
    ...decision.unsatisfied_requirements.map((each) => describe(each, 'FAIL', paint)),
  ];
  const answer = decision.policies_satisfied ? paint('PASS', 'Satisfied') : paint('FAIL', 'Not satisfied');
  const policies = decision.applicable_policies.join(', ') || 'no policy applies';
  return `${lines.join('')}\n${answer}: ${decision.summary} (${policies})\n`;
}
