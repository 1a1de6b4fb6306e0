// The fields of a record as the model wants them.
import { normalize } from 'node:path';
import { decodeBytes } from '../io/decode.js';
import { printable } from '../io/text.js';
import type { Assert } from './model.js';

export function text(field: string | undefined = ''): string {
  return /[^ -~]/.test(field) ? printable(decodeBytes(Buffer.from(field, 'latin1'))) : field;
}

export const optional = (field: string | undefined): string | undefined => text(field) || undefined;

export const lineNumber = (field: string | undefined): number | undefined => Number(field) || undefined;

/** What a record and journal.xml keep of a failure's surroundings, as texts. */
export interface WrittenContext {
  readonly evidence?: string;
  readonly callers?: string;
  readonly sourceLine?: string;
  readonly source?: string;
}

export function contextFrom({
  evidence,
  callers,
  sourceLine,
  source,
}: WrittenContext): Pick<Assert, 'evidence' | 'callers' | 'source'> {
  const firstLine = lineNumber(sourceLine);
  return {
    evidence,
    callers: callers?.split('\n'),
    source: source && firstLine ? { firstLine, text: source } : undefined,
  };
}

/** Where a test started, from the whole path of its script and from that script's name as bash has it. */
export function workdirOf(script: string, file: string): string | undefined {
  const ending = `/${normalize(file)}`;
  return script.startsWith('/') && script.endsWith(ending)
    ? normalize(`${script.slice(0, -ending.length)}/`).replace(/(?<=.)\/$/, '')
    : undefined;
}
