// BeakerLib's own log, journal.meta: an element per line, nested by leading spaces, with its values in base64.
import { printable } from '../io/text.js';
import { JournalBuilder } from './builder.js';
import { addElement, claimResult } from './elements.js';
import type { Journal } from './model.js';

export function isMeta(head: string): boolean {
  return /^[a-z_]+ --timestamp=\d+(?: |$)/.test(
    head
      .split('\n')
      .find((line) => !/^\s*(?:#|$)/.test(line))
      ?.trimEnd() ?? '',
  );
}

const decode = (value: string): string => printable(Buffer.from(value, 'base64').toString());

/** The log has no end mark. The test has ended if `complete` says so, or if its last lines are those of rlJournalEnd. */
export function readMeta(text: string, complete = false): Journal {
  const journal = new JournalBuilder();
  journal.zone = { name: 'UTC', offset: 0 };
  let ended = false;
  for (const line of wholeLines(text).map(parseLine)) {
    addLine(journal, line);
    if (line.name === 'phase') ended = false;
    if (line.name === 'message' && line.content.startsWith('JOURNAL TXT: ')) ended = true;
  }
  if (!ended && !complete) journal.markUnfinished();
  return journal.finish();
}

function wholeLines(text: string): string[] {
  const lines = text.split('\n');
  // A last line with no newline may be torn, and half of FAIL or of a name would be misread. A whole result or metric is safe.
  const isSafe = / -- (?:UEFTUw|RkFJTA)==$| --score=\S+=$| --tolerance=(?:\S{4})+$/.test(lines.at(-1) ?? '');
  if (!isSafe) lines.pop();
  return lines.filter((line) => !/^\s*(?:#|$)/.test(line));
}

interface Line {
  /** None for the line that closes a phase. */
  readonly name?: string;
  readonly depth: number;
  readonly attributes: Readonly<Record<string, string>>;
  readonly time?: number;
  readonly content: string;
}

function addLine(journal: JournalBuilder, { name, depth, attributes, time, content }: Line): void {
  if (name === 'phase') {
    // Without nesting, BeakerLib starts a phase beside one that was never closed.
    journal.abandonPhases(Math.max(0, depth - 1));
    journal.openPhase({ name: attributes.name ?? '', type: attributes.type ?? '', start: time });
  } else if (name === undefined) {
    if (!attributes.result) return;
    journal.abandonPhases(Math.max(1, depth));
    if (journal.phase) claimResult(journal.phase, attributes.result);
    journal.closePhase(time);
  } else if (['log', 'starttime', 'endtime'].includes(name)) {
    journal.saw(time);
  } else {
    addElement(journal, name, attributes, content, time);
  }
}

function parseLine(line: string): Line {
  const words = line.trim().split(/\s+/);
  const name = words[0]?.startsWith('--') ? undefined : words.shift();
  const split = words.indexOf('--');
  const attributes: Record<string, string> = {};
  let time;
  for (const word of split < 0 ? words : words.slice(0, split)) {
    const [, key, value = ''] = /^--([\w-]+)=(.*)$/.exec(word) ?? [];
    if (key === 'timestamp') time = /^\d{1,11}$/.test(value) ? Number(value) * 1000 : undefined;
    else if (key) attributes[key] = decode(value);
  }
  return { name, depth: line.search(/\S/), attributes, time, content: split < 0 ? '' : decode(words[split + 1] ?? '') };
}
