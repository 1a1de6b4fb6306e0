import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import type { Sink } from '../io/output.js';
import { shorten } from '../io/text.js';
import type { Entry, Journal } from '../journal/model.js';
import { className } from '../journal/names.js';
import { formatIso } from '../journal/time.js';
import { durationOf, factOf } from '../journal/verdict.js';
import { attachmentPath } from './attachments.js';
import { type Case, type Outcome, suitesOf } from './cases.js';
import { logLine } from './lines.js';
import { element, startTag, xmlDeclaration } from './markup.js';
import type { WriteOptions } from './options.js';

/** Writes JUnit as Jenkins reads it: one flat suite per journal. */
export function writeJunit(journals: readonly Journal[], out: Sink, options: WriteOptions = {}): void {
  const suites = suitesOf(journals, options);
  const classes = classesOf(suites.map(({ name }) => name));
  const time = seconds(journals.reduce((sum, journal) => sum + durationOf(journal), 0));
  out(`${xmlDeclaration}${startTag('testsuites', { ...totals(suites.flatMap(({ cases }) => cases)), time })}\n`);
  for (const { journal, name, cases } of suites) {
    const attributes = {
      name: shortAttribute(name),
      ...totals(cases),
      skipped: count(cases, 'skipped'),
      time: seconds(durationOf(journal)),
      timestamp: formatIso(journal.start, journal.zone),
      hostname: factOf(journal, 'hostname'),
    };
    out(`  ${startTag('testsuite', attributes)}\n`);
    writeProperties(journal, out);
    const classname = classes.get(name) ?? name;
    for (const testCase of cases) writeCase(testCase, classname, journal, out, options);
    writeLog({ entries: journal.entries, journal, options, hasFailed: false }, out, '    ');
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

/**
 * The class of each suite. Where names such as `tls1.2` and `tls1_2` would share one, those that had to change for it get a
 * digest of their name, which is the same in any order.
 */
function classesOf(names: readonly string[]): Map<string, string> {
  const claims = new Map<string, number>();
  for (const name of names) claims.set(className(name), (claims.get(className(name)) ?? 0) + 1);
  const classOf = (name: string): string => {
    const plain = className(name);
    const isUnchanged =
      plain.replaceAll('.', '/') === (name.includes('/') ? name : `tests/${name}`) && !name.startsWith('tests/');
    if (claims.get(plain) === 1 || isUnchanged) return plain;
    return `${plain}_${createHash('sha256').update(name).digest('hex').slice(0, 6)}`;
  };
  return new Map(names.map((name) => [name, classOf(name)]));
}

function writeProperties({ facts }: Journal, out: Sink): void {
  if (facts.length === 0) return;
  out('    <properties>\n');
  for (const { name, value } of facts) out(`      ${element('property', { name, value: shortAttribute(value) })}\n`);
  out('    </properties>\n');
}

function writeCase(
  { name, duration, outcome, earlier = [], entries }: Case,
  classname: string,
  journal: Journal,
  out: Sink,
  options: WriteOptions,
): void {
  out(`    ${startTag('testcase', { name: shortAttribute(name), classname, time: seconds(duration) })}\n`);
  const hasFailed = outcome !== undefined && outcome.kind !== 'skipped';
  if (outcome) {
    const { kind, type, message, detail } = outcome;
    out(`      ${element(kind, { type, message: shortAttribute(message) }, detail && shortText(detail))}\n`);
  }
  // Jenkins ignores flakyError and rerunError.
  const tag = hasFailed ? 'rerunFailure' : 'flakyFailure';
  for (const { type, message, detail = message } of earlier) {
    const trace = element('stackTrace', {}, shortText(detail));
    out(`      ${startTag(tag, { type, message: shortAttribute(message) })}${trace}</${tag}>\n`);
  }
  writeLog({ entries, journal, options, hasFailed }, out, '      ');
  out('    </testcase>\n');
}

interface Log {
  readonly entries: readonly Entry[];
  readonly journal: Journal;
  readonly options: WriteOptions;
  readonly hasFailed: boolean;
}

function writeLog(log: Log, out: Sink, margin: string): void {
  const { entries, journal } = log;
  if (entries.every((entry) => entry.kind === 'phase')) return;
  const lines = entries.map((entry) => (entry.kind === 'phase' ? '' : logLine(entry, journal.zone)));
  // A test's output must not be able to make Jenkins publish a file of its choosing.
  const text = shortText(lines.join('')).replaceAll('[[ATTACHMENT|', '[[ATTACHMENT |');
  const { last, overflow } = attachmentLines(log);
  out(`${margin}${element('system-out', {}, text + last)}\n`);
  if (overflow) out(`${margin}${element('system-err', {}, overflow)}\n`);
}

/** Jenkins keeps only the first and the last characters of each stream, and finds attachments in what is left. */
function attachmentLines({ entries, journal, options, hasFailed }: Log): { last: string; overflow: string } {
  const kept = hasFailed ? 50_000 : 500;
  const lines = { last: '', overflow: '' };
  for (const entry of entries) {
    if (entry.kind !== 'file') continue;
    const path = attachmentPath(journal, entry, options.workspace ?? '.');
    // Jenkins takes a relative path only inside its workspace.
    const line = `[[ATTACHMENT|${path.startsWith('../') ? resolve(options.workspace ?? '.', path) : path}]]\n`;
    if (lines.last.length + line.length < kept) lines.last += line;
    else lines.overflow += line;
  }
  return lines;
}

// libxml2 refuses a file with a text, or a tag, of more than 10,000,000 bytes. Escapes count only in a tag.
const shortText = (text: string): string => shorten(text, 9_000_000);
const shortAttribute = (text: string): string => shorten(text, 500_000);
