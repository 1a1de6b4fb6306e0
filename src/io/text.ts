/* eslint-disable no-control-regex */

// Colours and cursor moves, titles and links, and the character-set reset that `tput sgr0` adds.
const terminalCodes = /\x1b(?:\[[0-?]{0,64}[ -/]{0,4}[@-~]|\][^\x07\x1b\n]{0,2048}(?:\x07|\x1b\\)|[()][0-9A-B])/g;
const suspect = /[^\t\n\r -~\xa0-\ud7ff]/;
// With the u flag, the surrogate range matches only halves that have no partner.
const unprintable = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]/gu;

/** Text that XML can hold and a terminal can show: colour codes go, and other control characters become U+FFFD. */
export function printable(text: string): string {
  return suspect.test(text) ? text.replace(terminalCodes, '').replace(unprintable, '\ufffd') : text;
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

export function indent(text: string, prefix: string): string {
  return prefix + text.replaceAll('\n', `\n${prefix}`);
}

/** The printable text, or if that has more than about `limit` bytes, its head and its tail with a note between them. */
export function shorten(text: string, limit: number): string {
  // No character takes more than three bytes for each of its code units.
  if (text.length * 3 <= limit) return text;
  const bytes = Buffer.from(printable(text));
  if (bytes.length <= limit) return text;
  const half = Math.floor(limit / 4);
  const note = `\n[... ${bytes.length - 2 * half} bytes are left out here, as XML parsers refuse so long a text ...]\n`;
  return bytes.toString('utf8', 0, half) + note + bytes.toString('utf8', bytes.length - half);
}

/** Printable, with one space for each run of white space. */
export const singleLine = (text: string): string => printable(text).replace(/\s+/g, ' ');
