import type { Sink } from '../io/output.js';
import type { Entry, Journal } from '../journal/model.js';
import { formatIso } from '../journal/time.js';
import { durationOf, factOf } from '../journal/verdict.js';
import { attachmentPath } from './attachments.js';
import { type Case, type Outcome, suitesOf } from './cases.js';
import { logLine } from './lines.js';
import { element, escapeText, startTag, xmlDeclaration } from './markup.js';
import type { WriteOptions } from './options.js';

/** Writes JUnit as Jenkins reads it: one flat suite per journal. */
export function writeJunit(journals: readonly Journal[], out: Sink, options: WriteOptions = {}): void {
  const suites = suitesOf(journals, options);
  const time = seconds(journals.reduce((sum, journal) => sum + durationOf(journal), 0));
  out(`${xmlDeclaration}${startTag('testsuites', { ...totals(suites.flatMap(({ cases }) => cases)), time })}\n`);
  for (const { journal, name, cases } of suites) {
    const attributes = {
      name,
      ...totals(cases),
      skipped: count(cases, 'skipped'),
      time: seconds(durationOf(journal)),
      timestamp: formatIso(journal.start, journal.zone),
      hostname: factOf(journal, 'hostname'),
    };
    out(`  ${startTag('testsuite', attributes)}\n`);
    writeProperties(journal, out);
    const classname = className(name);
    for (const testCase of cases) writeCase(testCase, classname, journal, out, options);
    writeLog(journal.entries, journal, out, options, '    ');
    out('  </testsuite>\n');
  }
  out('</testsuites>\n');
}

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

function count(cases: readonly Case[], kind: Outcome['kind']): number {
  return cases.reduce((sum, { outcome }) => sum + Number(outcome?.kind === kind), 0);
}

function totals(cases: readonly Case[]): { tests: number; failures: number; errors: number } {
  return { tests: cases.length, failures: count(cases, 'failure'), errors: count(cases, 'error') };
}

/** Jenkins splits this at its last dot into package and class, so only the slashes of the name become dots. */
function className(name: string): string {
  const parts = name
    .replace(/\.sh(?=$| #\d+$)/, '')
    .split('/')
    .filter((part) => !['', '.', '..'].includes(part))
    .map((part) => (part === 'sh' ? 'sh_' : part.replace(/[.\s]+/g, '_')));
  return (parts.length > 1 ? parts : ['tests', parts[0] ?? 'unknown']).join('.');
}

function writeProperties({ facts }: Journal, out: Sink): void {
  if (facts.length === 0) return;
  out('    <properties>\n');
  for (const { name, value } of facts) out(`      ${element('property', { name, value })}\n`);
  out('    </properties>\n');
}

function writeCase(
  { name, duration, outcome, earlier = [], entries }: Case,
  classname: string,
  journal: Journal,
  out: Sink,
  options: WriteOptions,
): void {
  out(`    ${startTag('testcase', { name, classname, time: seconds(duration) })}\n`);
  if (outcome)
    out(`      ${element(outcome.kind, { type: outcome.type, message: outcome.message }, outcome.detail)}\n`);
  for (const { kind, type, message, detail } of earlier) {
    const tag = `${outcome && outcome.kind !== 'skipped' ? 'rerun' : 'flaky'}${kind === 'failure' ? 'Failure' : 'Error'}`;
    out(`      ${startTag(tag, { type, message })}${element('stackTrace', {}, detail ?? message)}</${tag}>\n`);
  }
  writeLog(entries, journal, out, options, '      ');
  out('    </testcase>\n');
}

function writeLog(entries: readonly Entry[], journal: Journal, out: Sink, options: WriteOptions, margin: string): void {
  if (entries.every((entry) => entry.kind === 'phase')) return;
  out(`${margin}<system-out>`);
  for (const entry of entries) {
    // A test's output must not be able to make Jenkins publish a file of its choosing.
    if (entry.kind !== 'phase')
      out(escapeText(logLine(entry, journal.zone)).replaceAll('[[ATTACHMENT|', '[[ATTACHMENT |'));
  }
  for (const entry of entries) {
    if (entry.kind === 'file')
      out(escapeText(`[[ATTACHMENT|${attachmentPath(journal, entry, options.directory ?? '.')}]]\n`));
  }
  out('</system-out>\n');
}
