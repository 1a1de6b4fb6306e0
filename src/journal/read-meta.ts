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
  const lines = text.split('\n');
  // A last line with no newline may be torn, and half of FAIL or of a name would be misread. A whole result or metric is safe.
  if (!/ -- (?:UEFTUw|RkFJTA)==$| --score=\S+=$| --tolerance=(?:\S{4})+$/.test(lines.at(-1) ?? '')) lines.pop();
  for (const line of lines) {
    if (/^\s*(?:#|$)/.test(line)) continue;
    const { name, attributes, time, content } = parseLine(line);
    if (name === 'phase') {
      // Without nesting, BeakerLib starts a phase beside one that was never closed.
      journal.abandonPhases(Math.max(0, line.search(/\S/) - 1));
      journal.openPhase({ name: attributes.name ?? '', type: attributes.type ?? '', start: time });
      ended = false;
    } else if (name === undefined) {
      if (!attributes.result) continue;
      journal.abandonPhases(Math.max(1, line.search(/\S/)));
      if (journal.phase) claimResult(journal.phase, attributes.result);
      journal.closePhase(time);
    } else if (['log', 'starttime', 'endtime'].includes(name)) {
      journal.saw(time);
    } else {
      addElement(journal, name, attributes, content, time);
      ended ||= name === 'message' && content.startsWith('JOURNAL TXT: ');
    }
  }
  if (!ended && !complete) journal.markUnfinished();
  return journal.finish();
}

function parseLine(line: string): {
  name?: string;
  attributes: Record<string, string>;
  time?: number;
  content: string;
} {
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
  return { name, attributes, time, content: split < 0 ? '' : decode(words[split + 1] ?? '') };
}
