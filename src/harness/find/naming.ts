import { existsSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { isInside } from '../../io/paths.js';

/**
 * Names the tests found under one path. A name is the way from the nearest folder called `tests`, or with `.fmf` in it,
 * so it is the same whether the user names one test or all of them. With no such folder it is the way from the path.
 */
export class Naming {
  private readonly limit: string;
  private readonly anchors = new Map<string, string | undefined>();

  /** `start` is the directory that the user named, or that of the file. */
  constructor(private readonly start: string) {
    this.limit = isInside(start, process.cwd()) && start !== process.cwd() ? process.cwd() : dirname(start);
  }

  private anchorAt(folder: string): string | undefined {
    if (!this.anchors.has(folder)) {
      const here = basename(folder) === 'tests' || existsSync(`${folder}/.fmf/`);
      this.anchors.set(
        folder,
        here
          ? folder
          : folder === this.limit || folder === dirname(folder)
            ? undefined
            : this.anchorAt(dirname(folder)),
      );
    }
    return this.anchors.get(folder);
  }

  rootOf(directory: string): string {
    const anchor = this.anchorAt(directory);
    return anchor && isInside(this.start, anchor) ? anchor : this.start;
  }

  nameOf(path: string): string {
    return (
      relative(this.anchorAt(dirname(path)) ?? (isInside(path, this.start) ? this.start : dirname(this.start)), path) ||
      basename(path)
    );
  }
}
