// Finds where in a console log each failed command printed. Only offsets are kept, so a log may have any size.
import { forEachChunk } from '../../io/chunks.js';
import { addTo } from '../../io/collections.js';
import { decodeBytes } from '../../io/decode.js';
import { printable } from '../../io/text.js';
import { type Announcement, announcementIn, concludes, logLine } from './lines.js';

/** What lies between a BEGIN line and a verdict. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** The time on the verdict's line, as HH:MM:SS. */
  readonly clock?: string;
  /** It overlaps another command, in a way that nested ones cannot. */
  readonly overlaps: boolean;
}

export interface Spans {
  /** By the first line of their verdict, oldest first. */
  readonly failed: ReadonlyMap<string, readonly Span[]>;
  /** That of the last command which has no verdict, up to the library's next line. */
  readonly unfinished?: Span;
}

interface Open extends Announcement {
  readonly start: number;
  overlaps: boolean;
  /** Where the first line of the library follows it. */
  interruptedAt?: number;
}

const marker = '] :: [';
// These keep the memory flat, whatever a test prints.
const mostOpen = 100;
const mostSpans = 100_000;
/** Of a longer line, only this much is compared. */
export const keyLength = 2000;

/** `wanted` has the first lines of the verdicts to look for. */
export function findSpans(path: string, wanted: ReadonlySet<string>): Spans {
  const finder = new Finder(wanted);
  let size = 0;
  forEachChunk(path, (chunk, offset) => {
    for (let at = chunk.indexOf(marker); at >= 0;) {
      const start = Math.max(0, chunk.lastIndexOf(':: [', at));
      const lineEnd = chunk.indexOf('\n', at);
      const end = lineEnd < 0 ? chunk.length : lineEnd + 1;
      finder.read(chunk.subarray(start, Math.min(end, at + 4 * keyLength)), offset + start, offset + end);
      at = chunk.indexOf(marker, end);
    }
    size = offset + chunk.length;
  });
  return finder.finish(size);
}

class Finder {
  private readonly open: Open[] = [];
  private readonly failed = new Map<string, Span[]>();
  private count = 0;

  constructor(private readonly wanted: ReadonlySet<string>) {}

  read(line: Buffer, start: number, end: number): void {
    const [, clock = '', label, rest = ''] = logLine.exec(printable(decodeBytes(line))) ?? [];
    const text = rest.slice(0, keyLength).trimEnd();
    const innermost = this.open.at(-1);
    if (label && innermost) innermost.interruptedAt ??= start;
    if (label === 'BEGIN') this.begin(text, end);
    if (label === 'PASS' || label === 'FAIL') this.conclude(text, label === 'FAIL', start, clock.trim());
  }

  finish(size: number): Spans {
    const last = this.open.at(-1);
    return { failed: this.failed, unfinished: last && { ...last, end: last.interruptedAt ?? size } };
  }

  private begin(text: string, start: number): void {
    const announcement = announcementIn(text);
    // Two of one title cannot be told apart by their verdicts.
    const twins = this.open.filter(({ title }) => title === announcement.title);
    for (const twin of twins) twin.overlaps = true;
    this.open.push({ ...announcement, start, overlaps: twins.length > 0 });
    if (this.open.length > mostOpen) this.open.shift();
  }

  private conclude(text: string, hasFailed: boolean, end: number, clock: string): void {
    const isCut = text.length >= keyLength - 1;
    const index = this.open.findLastIndex(
      (open) => concludes(text, open) || (isCut && text.startsWith(open.title.slice(0, 100))),
    );
    const [run] = index < 0 ? [] : this.open.splice(index, 1);
    if (!run) return;
    const later = this.open.slice(index);
    for (const other of later) other.overlaps = true;
    if (!hasFailed || !this.wanted.has(text) || this.count++ >= mostSpans) return;
    addTo(this.failed, text, { start: run.start, end, clock, overlaps: run.overlaps || later.length > 0 });
  }
}
