import { homedir } from 'node:os';
import { dirname, isAbsolute, join, relative } from 'node:path';

export const isInside = (path: string, folder: string): boolean => !/^\.\.(?:\/|$)/.test(relative(folder, path));

/** As `join` for a folder in normal form and one name, at a tenth of the cost. A walk does this for every file. */
export const childOf = (folder: string, name: string): string => (folder === '/' ? `/${name}` : `${folder}/${name}`);

/** The folder and those above it, innermost first. */
export function upwards(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwards(dirname(folder))];
}

/** A path as a message gives it: from the current directory, if it lies inside that. */
export function shownPath(path: string): string {
  const fromHere = relative('.', path);
  return fromHere.startsWith('..') ? path : fromHere || '.';
}

/** The folder of one of the user's caches. */
export function cacheFolderOf(name: string): string {
  const chosen = process.env.XDG_CACHE_HOME ?? '';
  return join(isAbsolute(chosen) ? chosen : join(homedir(), '.cache'), 'burette', name);
}
