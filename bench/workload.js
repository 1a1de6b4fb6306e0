import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { library, newDirectory, root, time } from './measure.js';

/** Milliseconds for one whole run of workload.sh, rendering journal.xml included. */
export function workload(kind, count, wrapper = []) {
  const directory = newDirectory();
  const env = { LIB: library, BEAKERLIB_DIR: directory };
  const elapsed = time([...wrapper, 'bash', join(root, 'bench/workload.sh'), kind, String(count)], { env });
  if (!kind.startsWith('bare-') && !existsSync(join(directory, 'journal.xml')))
    throw new Error(`${kind} wrote no journal.xml`);
  rmSync(directory, { recursive: true });
  return elapsed;
}
