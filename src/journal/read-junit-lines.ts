// The `###junit` lines of basiliQA, amid ordinary output. A suite becomes a journal, and a case a phase.
import { printable } from '../io/text.js';
import { JournalBuilder } from './builder.js';
import type { Attributes } from './elements.js';
import type { Journal, Time } from './model.js';
import { TimeReader } from './time.js';

export const junitMarker = '###junit';
const directive = /^###junit[ \t]+(testsuite|endsuite|testcase|success|skipped|failure|error)(?:[ \t]+(.*))?$/s;

/** The keyword and attributes of a line. Output with no newline may stand before it, but not a trace of its own echo. */
export function parseJunitLine(line: string): { keyword: string; attributes: Attributes } | undefined {
  const at = line.indexOf(junitMarker);
  if (at < 0 || /^\++ |['"]$|\b(?:echo|printf) /.test(line.slice(0, at))) return undefined;
  const [, keyword, rest = ''] = directive.exec(line.slice(at).trimEnd()) ?? [];
  if (!keyword) return undefined;
  // A value may hold quotes, so it ends only at a quote that the next attribute or the end of the line follows.
  const [, ...parts] = `" ${rest.replace(/"$/, '')}`.split(/"[ \t]{1,64}([\w:-]{1,64})="/);
  const attributes = new Map<string, string>();
  for (let index = 0; index < parts.length; index += 2) attributes.set(parts[index] ?? '', parts[index + 1] ?? '');
  return { keyword, attributes: Object.fromEntries(attributes) };
}

/** Takes the output line by line. `name` is for cases outside any suite. */
export class JunitLineReader {
  private readonly journals: Journal[] = [];
  private readonly times = new TimeReader();
  private suite?: { readonly journal: JournalBuilder; readonly declared: boolean };
  private output: string[] = [];

  /** Of a case's output, only the last `keep` lines or so are kept. */
  constructor(
    private readonly name: string,
    private readonly keep = Infinity,
  ) {}

  /** Whether ordinary lines matter at this point. */
  get inCase(): boolean {
    return this.suite?.journal.phase !== undefined;
  }

  read(rawLine: string): void {
    if (!this.inCase && !rawLine.includes(junitMarker)) return;
    const line = printable(rawLine);
    const parsed = parseJunitLine(line);
    if (!parsed) {
      if (this.inCase && this.output.push(line) > 2 * this.keep) this.output = this.output.slice(-this.keep);
      return;
    }
    const { keyword, attributes } = parsed;
    const time = this.times.read(attributes.time);
    if (keyword === 'testsuite') this.openSuite(attributes, time, true);
    else if (keyword === 'endsuite') this.closeSuite(time, true);
    else if (keyword === 'testcase') this.openCase(attributes, time);
    else this.closeCase(keyword, attributes, time);
  }

  finish(): Journal[] {
    this.closeSuite(undefined, false);
    return this.journals;
  }

  private openSuite({ text, id, host }: Attributes, time: Time | undefined, declared: boolean): JournalBuilder {
    this.closeSuite(undefined, false);
    const journal = new JournalBuilder();
    journal.name = [text, id].find(Boolean) ?? this.name;
    if (id) journal.addFact('test_id', id);
    if (host) journal.addFact('hostname', host);
    journal.saw(time);
    this.suite = { journal, declared };
    return journal;
  }

  private closeSuite(time: Time | undefined, explicitly: boolean): void {
    if (!this.suite) return;
    const { journal, declared } = this.suite;
    const output = this.flushOutput(journal);
    if (journal.phase || (declared && !explicitly)) journal.markUnfinished(undefined, output);
    journal.saw(time);
    journal.zone = this.times.zone;
    this.journals.push(journal.finish());
    this.suite = undefined;
  }

  private openCase({ text, id }: Attributes, time: Time | undefined): JournalBuilder {
    const journal = this.suite?.journal ?? this.openSuite({}, time, false);
    if (journal.phase) this.closeCase('error', { text: 'The case gave no result before the next one began' }, time);
    journal.openPhase({ name: [text, id].find(Boolean) ?? 'Test', type: 'FAIL', start: time });
    return journal;
  }

  private closeCase(keyword: string, { text, type }: Attributes, time: Time | undefined): void {
    // A result with no case still counts.
    const journal = this.suite && this.inCase ? this.suite.journal : this.openCase({ text }, time);
    const output = this.flushOutput(journal);
    const { phase } = journal;
    if (!phase) return;
    const message = [text, type].find(Boolean);
    if (keyword === 'skipped') {
      Object.assign(phase, { result: 'SKIP', reason: message });
    } else {
      const passed = keyword === 'success';
      journal.add({
        kind: 'assert',
        time,
        passed,
        message: message ?? (passed ? phase.name : keyword),
        output: passed ? undefined : output,
      });
      if (keyword === 'error') phase.result = 'ERROR';
      if (!passed && type) phase.failureType = type;
    }
    journal.closePhase(time);
  }

  /** Moves the output into the open case, and returns its end. */
  private flushOutput(journal: JournalBuilder): string | undefined {
    for (const text of this.output) journal.add({ kind: 'message', severity: 'OUTPUT', text });
    const tail = this.output.slice(-50).join('\n').trimEnd();
    this.output = [];
    return tail.slice(-8192) || undefined;
  }
}

export function readJunitLines(text: string, name: string): Journal[] {
  const reader = new JunitLineReader(name);
  for (let from = 0, to; from < text.length; from = to + 1) {
    to = text.indexOf('\n', from);
    if (to < 0) to = text.length;
    reader.read(text.slice(from, to));
  }
  return reader.finish();
}
