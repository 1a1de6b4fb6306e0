import { dirname, relative } from 'node:path';

export const isInside = (path: string, folder: string): boolean => !/^\.\.(?:\/|$)/.test(relative(folder, path));

/** The folder and those above it, innermost first. */
export function upwards(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwards(dirname(folder))];
}

/** A path as a message gives it: from the current directory, if it lies inside that. */
export function shownPath(path: string): string {
  const fromHere = relative('.', path);
  return fromHere.startsWith('..') ? path : fromHere || '.';
}
