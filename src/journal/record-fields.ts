// The fields of a record as the model wants them.
import { decodeBytes } from '../io/decode.js';
import { printable } from '../io/text.js';

export function text(field: string | undefined = ''): string {
  return /[^ -~]/.test(field) ? printable(decodeBytes(Buffer.from(field, 'latin1'))) : field;
}

export const optional = (field: string | undefined): string | undefined => text(field) || undefined;

export const lineNumber = (field: string | undefined): number | undefined => Number(field) || undefined;
