import { printable } from './text.js';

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
