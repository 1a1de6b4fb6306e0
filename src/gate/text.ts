import type { Paint } from '../formats/colour.js';
import { printable } from '../io/text.js';
import { type Assessment, type Finding, isSatisfied, summarize } from './requirements.js';

/** A finding in words. */
interface Row {
  readonly word: string;
  readonly name: string;
  readonly notes: readonly (string | undefined)[];
}

function rowOf(finding: Finding, subject: string): Row {
  switch (finding.kind) {
    case 'excluded':
      return { word: 'excluded', name: subject, notes: [] };
    case 'gating-yaml': {
      const word = finding.standing === 'failed-fetch' ? 'failed' : finding.standing;
      return { word, name: 'gating.yaml', notes: [finding.details] };
    }
    case 'test': {
      const { standing, testcase, waived, details = '', scenario, arch, variant } = finding;
      const saysMore = !['PASS', 'FAIL', 'ERROR'].includes(details);
      const notes = [waived ? standing : '', saysMore ? details : '', scenario, arch, variant];
      return { word: waived ? 'waived' : standing, name: testcase, notes };
    }
  }
}

function colourOf(finding: Finding): 'PASS' | 'WARN' | 'FAIL' {
  if (finding.kind === 'test' && finding.waived) return 'WARN';
  return isSatisfied(finding) ? 'PASS' : 'FAIL';
}

function asLine(finding: Finding, subject: string, paint: Paint): string {
  const { word, name, notes } = rowOf(finding, subject);
  const remark = notes.filter(Boolean).join(', ');
  return `${paint(colourOf(finding), word.padEnd(8))} ${printable(remark ? `${name} (${remark})` : name)}\n`;
}

export function formatAssessment({ findings, policies, subject }: Assessment, paint: Paint): string {
  const unsatisfied = findings.filter((finding) => !isSatisfied(finding));
  const lines = [...findings.filter(isSatisfied), ...unsatisfied].map((finding) => asLine(finding, subject, paint));
  const answer = unsatisfied.length === 0 ? paint('PASS', 'Satisfied') : paint('FAIL', 'Not satisfied');
  return `${lines.join('')}\n${answer}: ${summarize(findings)} (${policies.join(', ') || 'no policy applies'})\n`;
}
