import { dirname, relative } from 'node:path';

export const isInside = (path: string, folder: string): boolean => !/^\.\.(?:\/|$)/.test(relative(folder, path));

/** The folder and those above it, innermost first. */
export function upwards(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwards(dirname(folder))];
}
