// What a run shows: progress on stderr, and at the end the failures and a summary on stdout.
import { join } from 'node:path';
import { paintFor } from '../../formats/colour.js';
import { countResults, writeFailures } from '../../formats/digest.js';
import type { Output } from '../../hosts/host.js';
import { formatDuration } from '../../io/durations.js';
import { writeStderr, writeStdout } from '../../io/output.js';
import { shownPath } from '../../io/paths.js';
import { plural, printable } from '../../io/text.js';
import type { Journal } from '../../journal/model.js';
import { outputName } from '../../journal/running.js';
import { durationOf, factOf, isGood, phasesOf, verdictOf } from '../../journal/verdict.js';
import type { Test } from '../test.js';

interface LiveRegion {
  (text: string): void;
  clear(): void;
  done(): void;
}

export class Reporter {
  private readonly began = Date.now();
  private readonly running = new Map<string, { readonly since: number; line: string }>();
  private readonly paint = paintFor(process.stderr);
  private readonly timer?: NodeJS.Timeout;
  private done = 0;

  static async open(total: number, verbose: boolean, interleaved: boolean): Promise<Reporter> {
    const live =
      process.stderr.isTTY && process.env.TERM !== 'dumb' && !verbose
        ? (await import('log-update')).logUpdateStderr
        : undefined;
    return new Reporter(total, verbose, interleaved, live);
  }

  private constructor(
    private readonly total: number,
    private readonly verbose: boolean,
    private readonly interleaved: boolean,
    private readonly live?: LiveRegion,
  ) {
    if (live) this.timer = setInterval(() => this.draw(), 100).unref();
  }

  private draw(): void {
    const width = (process.stderr.columns || 80) - 1;
    const rows = [...this.running].slice(0, 10).map(([name, { since, line }]) => {
      const left = ` ${name} ${formatDuration(Math.floor((Date.now() - since) / 1000) * 1000)}  `.slice(0, width - 5);
      return (
        this.paint('INFO', 'RUNS ') + left + this.paint('dim', line.slice(0, Math.max(0, width - 5 - left.length)))
      );
    });
    const filled = Math.round((20 * this.done) / Math.max(1, this.total));
    this.live?.(
      [...rows, `\n${'█'.repeat(filled)}${this.paint('dim', '░'.repeat(20 - filled))} ${this.done}/${this.total}`].join(
        '\n',
      ),
    );
  }

  say(line: string): void {
    this.live?.clear();
    writeStderr(`${line}\n`);
  }

  /** Returns what takes the test's output. */
  started({ name }: Test): Output | undefined {
    const state = { since: Date.now(), line: '' };
    this.running.set(name, state);
    if (this.verbose) this.say(`${this.paint('INFO', 'RUNS ')} ${name}`);
    if (this.verbose && !this.interleaved) return writeStderr;
    if (this.verbose) {
      let atStart = true;
      return (bytes) => {
        const text = bytes.toString('latin1');
        const label = Buffer.from(`[${name}] `).toString('latin1');
        writeStderr(Buffer.from((atStart ? label : '') + text.replace(/\n(?!$)/g, () => `\n${label}`), 'latin1'));
        atStart = text.endsWith('\n');
      };
    }
    return (
      this.live &&
      ((bytes) => {
        const last =
          printable(bytes.subarray(-300).toString())
            .trimEnd()
            .split(/[\r\n]/)
            .at(-1) ?? '';
        state.line = last.replace(/^(?::: \[.{10}\] ){2}:: /, '').replaceAll('\t', ' ');
      })
    );
  }

  retrying(journal: Journal): void {
    this.say(`${this.paint('WARN', 'RETRY')} ${journal.name}`);
  }

  finished(journal: Journal): void {
    const verdict = verdictOf(journal);
    const tries = (journal.earlierTries?.length ?? 0) + 1;
    const notes = [
      verdict === 'SKIP'
        ? phasesOf(journal).find(({ phase }) => phase.reason)?.phase.reason
        : formatDuration(durationOf(journal)),
      tries > 1 && `try ${tries}`,
      !isGood(verdict) && factOf(journal, 'ignore_failure') && 'ignored',
    ];
    this.running.delete(journal.name);
    this.done++;
    this.say(
      `${this.paint(verdict, verdict.padEnd(5))} ${journal.name} ${this.paint('dim', `(${notes.filter(Boolean).join(', ')})`)}`,
    );
  }

  close(): void {
    clearInterval(this.timer);
    this.live?.clear();
    this.live?.done();
  }

  summarize(journals: readonly Journal[], results: string): void {
    const paint = paintFor(process.stdout);
    const bad = journals.filter((journal) => !isGood(verdictOf(journal)));
    const notRun = bad.filter((journal) => journal.problem?.message.endsWith('before this test'));
    const ignored = bad.filter((journal) => factOf(journal, 'ignore_failure')).length;
    writeStdout((out) => {
      out('\n');
      for (const journal of bad.filter((each) => !notRun.includes(each))) {
        writeFailures(journal, { out, paint }, undefined, 10);
        if (journal.directory)
          out(paint('dim', `  All of its output: ${shownPath(join(journal.directory, outputName))}\n\n`));
      }
      const remarks = [ignored > 0 && `${ignored} ignored`, notRun.length > 0 && `${notRun.length} never ran`]
        .filter(Boolean)
        .join(', ');
      out(
        `${paint('bold', 'Tests:')}   ${countResults(journals.map(verdictOf), paint)}${remarks && ` (${remarks})`}, ${plural(journals.length, 'test')} in all\n`,
      );
      out(`${paint('bold', 'Time:')}    ${formatDuration(Date.now() - this.began)}\n`);
      out(`${paint('bold', 'Results:')} ${shownPath(results)} (junit.xml, report.html, results.json)\n`);
    });
  }
}
