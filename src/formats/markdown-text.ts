import { printable } from '../io/text.js';
import type { Known } from '../journal/model.js';
import { termsOf, webAddressOf } from './remarks.js';

const oneLine = (text: string): string => printable(text).replace(/\\\n/g, '').replace(/\s+/g, ' ').trim();

/** Text that Markdown shows as it is, on one line. */
export function prose(text: string): string {
  return oneLine(text)
    .replace(/[\\`*_[\]<>&|~#$!]/g, '\\$&')
    .replace(/^[-+=]|(?<=^\d+)[.)]/, '\\$&');
}

const mostBackticks = (text: string): number =>
  (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);

/** A code block that no text can end early. */
export function block(text: string, language = 'text'): string {
  const fence = '`'.repeat(Math.max(3, mostBackticks(text) + 1));
  return `${fence}${language}\n${printable(text).replaceAll('\r', '\\r')}\n${fence}\n`;
}

/** A code span that is safe in a table. */
export function code(text: string, inTable = true): string {
  // Renderers disagree on whether a bar after two backslashes ends a cell, so a space keeps those apart.
  const line = inTable ? oneLine(text).replaceAll('\\|', '\\ |').replaceAll('|', '\\|') : oneLine(text);
  const fence = '`'.repeat(mostBackticks(line) + 1);
  return line ? `${fence}${fence.length > 1 ? ` ${line} ` : line}${fence}` : '(empty)';
}

export function table(columns: readonly string[], rows: readonly (readonly string[])[]): string {
  return [columns, columns.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

/** The link of a known failure, with its terms. */
export function knownLink(known: Known): string {
  const address = webAddressOf(known)?.replace(/[<>|\\`]/g, (character) => encodeURIComponent(character));
  const terms = termsOf(known);
  return (address ? `<${address}>` : code(known.link)) + (terms && ` ${code(terms)}`);
}
