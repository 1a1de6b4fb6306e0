import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

/** Hands a file of any size to `visit` in chunks of whole lines, in bounded memory. A chunk is valid during its visit. */
export function forEachChunk(path: string, visit: (chunk: Buffer, offset: number) => void): void {
  const fd = openSync(path, 'r');
  try {
    const buffer = Buffer.allocUnsafe(Math.min(1 << 18, fstatSync(fd).size + 8192));
    let kept = 0;
    let offset = 0;
    for (;;) {
      const size = readSync(fd, buffer, kept, buffer.length - kept, null);
      const filled = buffer.subarray(0, kept + size);
      const end = size === 0 ? filled.length : endOfLines(filled, buffer.length);
      if (end > 0) visit(filled.subarray(0, end), offset);
      offset += end;
      if (size === 0) return;
      kept = filled.copy(buffer, 0, end);
    }
  } finally {
    closeSync(fd);
  }
}

/** A line that fills the buffer is cut, short of its end in case something that is looked for starts there. */
function endOfLines(filled: Buffer, capacity: number): number {
  const end = filled.lastIndexOf('\n') + 1;
  if (end > 0) return end;
  return filled.length === capacity ? capacity - 4096 : 0;
}
