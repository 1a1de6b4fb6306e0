// Where a tree begins.
import { join } from 'node:path';
import { isDirectory, statsOf } from '../io/input.js';
import { upwards } from '../io/paths.js';

export const isFmfFile = (name: string): boolean => /.\.fmf$/.test(name);

export const isRoot = (folder: string): boolean => isDirectory(join(folder, '.fmf'));

/** The nearest folder with `.fmf` in it. */
export const markedRootOf = (folder: string): string | undefined => upwards(folder).find(isRoot);

/** Where nothing marks a root, it is the highest folder with a main.fmf. */
export function rootOf(folder: string): string {
  const marked = markedRootOf(folder);
  if (marked) return marked;
  const owner = (statsOf(join(folder, 'main.fmf')) ?? statsOf(folder))?.uid;
  let root = folder;
  for (const above of upwards(folder)) {
    const file = statsOf(join(above, 'main.fmf'));
    // The search may reach /tmp, where anyone can leave a file.
    if (file && file.uid !== owner) break;
    if (file) root = above;
  }
  return root;
}
