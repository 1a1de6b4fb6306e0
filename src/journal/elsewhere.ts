// The journals that a test under the harness has started outside its directory of results.
// shell/core/harnessed.sh leaves a folder elsewhere/ID for each.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDirectory, isFile, readBytes, readText } from '../io/input.js';
import { limits } from './limits.js';
import { isRecordLog, recordLogName } from './records.js';

export interface Elsewhere {
  /** Its directory, on the test's machine. */
  readonly directory: string;
  /** The names of the processes above the one that started it. */
  readonly ancestors: readonly string[];
  /** Goes before the name of a submitted file, to give its path from the directory of results. */
  readonly filePrefix: string;
  /** None if the journal is gone, and never ended. */
  readonly log?: Buffer;
}

/** Oldest first. `isHere` says whether the test ran on this machine. */
export function listElsewhere(results: string, isHere: boolean): Elsewhere[] {
  const parent = join(results, 'elsewhere');
  const ids = isDirectory(parent) ? readdirSync(parent).sort() : [];
  return ids
    .filter((id) => isFile(join(parent, id, 'place')))
    .map((id) => {
      const [ancestors = '', ...lines] = readText(join(parent, id, 'place')).split('\n');
      const directory = lines.join('\n');
      const latest = isHere ? join(directory, recordLogName) : join(parent, id, 'latest');
      return {
        directory,
        ancestors: ancestors.split('+').filter(Boolean),
        filePrefix: `elsewhere/${id}/file-`,
        log: logWithId(latest, id) ?? logWithId(join(parent, id, 'records'), id),
      };
    });
}

/** The id starts with the time of the first `start` record. A directory may have been emptied and used again. */
function logWithId(path: string, id: string): Buffer | undefined {
  if (!isFile(path)) return undefined;
  const bytes = readBytes(path, limits.bytes);
  const [time = ''] = id.split('.');
  return isRecordLog(bytes) && bytes.includes(`\x1e${time}\tstart\t`) ? bytes : undefined;
}
