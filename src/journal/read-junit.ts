// JUnit, as pytest, Maven, Go, bats and Burette itself write it. A suite becomes a journal, and a case a phase.
import { mebibyte } from '../io/input.js';
import { printable } from '../io/text.js';
import { parseXmlTree, type XmlElement } from '../io/xml-tree.js';
import { JournalBuilder, type PhaseDraft } from './builder.js';
import type { Journal, Time } from './model.js';
import { className } from './names.js';
import { earlierTry, fromJunit, knownType } from './origin.js';
import { TimeReader } from './time.js';

export const isJunitRoot = (root: string | undefined): boolean => root === 'testsuites' || root === 'testsuite';

/** The whole document is in memory as a tree. */
const largest = 64 * mebibyte;

// Maven lists every property of its virtual machine. These are the ones that mean something here.
const knownFacts =
  /^(?:test_id|package|pkgdetails|pkgnotinstalled|release|hostname|arch|hw_\w+|purpose|subject(?:_type)?|scenario|testcase|system_(?:architecture|variant)|ignore_failure|skipped|doubt)$/;

const childrenOf = (element: XmlElement, ...tags: string[]): XmlElement[] =>
  element.children.filter(({ tag }) => tags.includes(tag));

/** `name` is for a suite that has none. */
export function readJunit(xml: string, name: string): Journal[] {
  if (xml.length > largest) throw new Error(`JUnit larger than the limit of ${largest / mebibyte} MiB`);
  const root = parseXmlTree(xml);
  const suites = suitesIn(root).filter(hasContent);
  // A file with no case at all has checked nothing, and must not vanish.
  return (suites.length > 0 ? suites : [root]).map((suite) => readSuite(suite, name));
}

function suitesIn(element: XmlElement): XmlElement[] {
  return [element, ...childrenOf(element, 'testsuite', 'testsuites').flatMap(suitesIn)];
}

/** Go writes an empty suite for each package that has no test. */
function hasContent(suite: XmlElement): boolean {
  return childrenOf(suite, 'testcase', 'error', 'failure').length > 0 || hiddenFailures(suite);
}

/** Whether a suite counts failures, although none of its cases shows one. */
function hiddenFailures(suite: XmlElement): boolean {
  const counted = ({ attributes }: XmlElement): boolean =>
    Number(attributes.failures) > 0 || Number(attributes.errors) > 0;
  const shown = (element: XmlElement): boolean =>
    ['failure', 'error'].includes(element.tag) ||
    (element !== suite && counted(element)) ||
    element.children.some(shown);
  return counted(suite) && !shown(suite);
}

function readSuite(suite: XmlElement, fallbackName: string): Journal {
  const { name = '', timestamp, time, hostname } = suite.attributes;
  const journal = new JournalBuilder();
  const times = new TimeReader();
  const start = times.read(timestamp);
  journal.name = printable(name).trim() || fallbackName;
  journal.zone = times.zone;
  journal.saw(start);
  addFacts(journal, suite, hostname);

  // With no timestamp, the durations still need a clock to stand on.
  let clock = start ?? 0;
  for (const testCase of childrenOf(suite, 'testcase')) clock = readCase(journal, testCase, clock);
  addOutput(journal, suite);
  journal.end = time === undefined ? clock : (start ?? 0) + milliseconds(time);

  const [trouble] = childrenOf(suite, 'error', 'failure');
  if (trouble) journal.problem = { message: messageOf(trouble), detail: detailOf(trouble) };
  else if (hiddenFailures(suite))
    journal.problem = { message: 'The suite counts failures that none of its cases shows' };
  return journal.finish();
}

function addFacts(journal: JournalBuilder, suite: XmlElement, hostname: string | undefined): void {
  const properties = childrenOf(suite, 'properties').flatMap((each) => childrenOf(each, 'property'));
  const facts = properties.map(({ attributes }) => attributes).filter(({ name = '' }) => knownFacts.test(name));
  for (const { name = '', value = '' } of facts) journal.addFact(name, printable(value));
  if (hostname && !facts.some(({ name }) => name === 'hostname')) journal.addFact('hostname', printable(hostname));
  journal.addFact(fromJunit.name, fromJunit.value);
}

/** Maven groups the digits of a long time with commas. */
function milliseconds(seconds = ''): number {
  const value = Number(seconds.includes('.') ? seconds.replaceAll(',', '') : seconds.replace(',', '.'));
  return value > 0 && value < 1e9 ? Math.round(value * 1000) : 0;
}

/** Returns the time at which it ended. */
function readCase(journal: JournalBuilder, testCase: XmlElement, start: Time): Time {
  const { file, line, time, status } = testCase.attributes;
  const end = start + milliseconds(time);
  const place = { file: file && printable(file), line: Number(line) || undefined };
  const phase = journal.openPhase({ name: nameOf(testCase, journal.name), type: 'FAIL', start, ...place });
  addOutput(journal, testCase);

  // A failure outranks a skip beside it. One that --accept-known has written as a skip is still a failure.
  const [skip] = childrenOf(testCase, 'skipped');
  const troubles = [
    ...childrenOf(testCase, 'failure', 'error'),
    ...childrenOf(testCase, 'skipped').filter(isKnownFailure),
  ];
  for (const trouble of troubles) {
    journal.add({ kind: 'assert', passed: false, message: messageOf(trouble), output: detailOf(trouble), ...place });
  }
  if (troubles.length > 0) {
    classify(phase, troubles);
  } else if (skip ?? ['notrun', 'disabled', 'skipped'].includes(status ?? '')) {
    phase.result = 'SKIP';
    phase.reason = skip && messageOf(skip);
  } else {
    journal.add({ kind: 'assert', passed: !/^(?:fail|error)/.test(status ?? ''), message: phase.name, ...place });
  }
  journal.closePhase(end);
  return end;
}

const isKnownFailure = ({ attributes }: XmlElement): boolean => attributes.type === knownType;

/** A class says something only where it is not the suite's own. */
function nameOf({ attributes }: XmlElement, suite: string): string {
  const { name = '', classname = '' } = attributes;
  const isImplied =
    classname === '' || classname === suite || classname.replace(/_[\da-f]{6}$/, '') === className(suite);
  return printable(isImplied || classname === className(suite) ? name : `${classname} / ${name}`) || 'Test';
}

/** Burette writes a failed setup or cleanup phase as an error of the type WARN. */
function classify(phase: PhaseDraft, troubles: readonly XmlElement[]): void {
  const isWarning = ({ tag, attributes }: XmlElement): boolean => tag === 'error' && attributes.type === 'WARN';
  const type = troubles[0]?.attributes.type;
  if (troubles.every(isWarning)) phase.type = 'WARN';
  else if (troubles.some(({ tag }) => tag === 'error')) phase.result = 'ERROR';
  if (type && !['FAIL', 'WARN', 'ERROR'].includes(type)) phase.failureType = printable(type);
}

function messageOf({ tag, attributes, text }: XmlElement): string {
  const [firstLine] = text.trim().split('\n');
  return printable([attributes.message, firstLine, attributes.type].find(Boolean) ?? tag);
}

function detailOf({ text }: XmlElement): string | undefined {
  return (
    printable(text)
      .replace(/^\s*\n/, '')
      .trimEnd() || undefined
  );
}

/** Its output, and the earlier tries that failed, which change no verdict. */
function addOutput(journal: JournalBuilder, element: XmlElement): void {
  for (const retry of childrenOf(element, 'flakyFailure', 'flakyError', 'rerunFailure', 'rerunError')) {
    journal.add({ kind: 'message', severity: 'WARNING', text: earlierTry + messageOf(retry) });
  }
  for (const { text } of childrenOf(element, 'system-out', 'system-err')) {
    const lines = text.trim() === '' ? [] : printable(text).trimEnd().split('\n');
    for (const line of lines) journal.add({ kind: 'message', severity: 'OUTPUT', text: line });
  }
}
