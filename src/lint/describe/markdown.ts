import { printable } from '../../io/text.js';

const oneLine = (text: string): string => printable(text).replace(/\\\n/g, '').replace(/\s+/g, ' ').trim();

/** Text that Markdown shows as it is, on one line. */
export function prose(text: string): string {
  return oneLine(text)
    .replace(/[\\`*_[\]<>&|~#$!]/g, '\\$&')
    .replace(/^[-+=]|(?<=^\d+)[.)]/, '\\$&');
}

/** A code span that is safe in a table. */
export function code(text: string, inTable = true): string {
  const line = inTable ? oneLine(text).replaceAll('|', '\\|') : oneLine(text);
  const fence = '`'.repeat((line.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0) + 1);
  return line ? `${fence}${fence.length > 1 ? ` ${line} ` : line}${fence}` : '(empty)';
}

export function table(columns: readonly string[], rows: readonly (readonly string[])[]): string {
  return [columns, columns.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}
