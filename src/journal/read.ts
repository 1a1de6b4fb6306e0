import { dirname, join, resolve } from 'node:path';
import { decodeText, narrow } from '../io/decode.js';
import { blaming, InputError } from '../io/errors.js';
import { displayName, isDirectory, isFile, readBytes } from '../io/input.js';
import { limits } from './limits.js';
import type { Journal } from './model.js';
import { readRecordLog } from './read-records.js';
import { readXml } from './read-xml.js';
import { isRecordLog, recordLogName } from './records.js';

/** Reads a journal from the bytes of a file, detecting the format. */
export function parseJournal(input: Buffer, directory?: string): Journal {
  const bytes = narrow(input);
  if (isRecordLog(bytes)) return readRecordLog(bytes, directory);
  const text = decodeText(bytes);
  if (/^\s*</.test(text)) return readXml(text);
  throw new Error(text.trim() ? 'not a journal' : 'not a journal: it is empty');
}

/** Reads a journal file, a test's `$BEAKERLIB_DIR`, or stdin for `-`. Throws an InputError. */
export function readJournal(path: string): Journal {
  const file = isDirectory(path) ? [recordLogName, 'journal.xml'].map((name) => join(path, name)).find(isFile) : path;
  if (!file) throw new InputError(path, 'this directory holds no journal');
  const directory = file === '-' ? undefined : resolve(dirname(file));
  return { ...blaming(displayName(file), () => parseJournal(readBytes(file, limits.bytes), directory)), directory };
}
