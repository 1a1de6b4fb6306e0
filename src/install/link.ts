// Makes BeakerLib's paths under a prefix lead to this library, and undoes that.
import * as fs from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { blaming, InputError } from '../io/errors.js';
import { readText } from '../io/input.js';
import { writeAtomically } from '../io/output.js';
import { shellDirectory } from '../paths.js';

/** What `link` has done under a prefix. Paths are relative to it. */
interface Receipt {
  readonly version: 1;
  /** The target of each link. */
  readonly links: Record<string, string>;
  /** Directories that it made, outermost first. */
  readonly directories: string[];
}

const receiptName = 'share/burette-link.json';
const aside = (path: string): string => `${path}.before-burette`;
const exists = (path: string): boolean => fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;

function targetOf(path: string): string | undefined {
  return fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ? fs.readlinkSync(path) : undefined;
}

function readReceipt(prefix: string): Receipt | undefined {
  const path = join(prefix, receiptName);
  if (!exists(path)) return undefined;
  const receipt = blaming(path, () => JSON.parse(readText(path)) as Partial<Receipt> | null);
  if (receipt?.version !== 1 || !receipt.links || !Array.isArray(receipt.directories)) {
    throw new InputError(path, 'not a record that this version of `burette link` wrote');
  }
  return receipt as Receipt;
}

/** Links the library into the prefix, and returns a line for each thing done. With `force`, what is in the way is moved aside. */
export function link(where: string, { legacy = false, force = false } = {}): string[] {
  const prefix = resolve(where);
  const wanted = Object.entries({
    'share/beakerlib': shellDirectory,
    ...(legacy && {
      'lib/beakerlib': shellDirectory,
      'bin/rhts-environment.sh': join(shellDirectory, 'legacy/rhts-environment.sh'),
    }),
  });
  const receipt = readReceipt(prefix) ?? { version: 1, links: {}, directories: [] };
  const steps = wanted.map(([name, target]) => {
    const path = join(prefix, name);
    const now = targetOf(path);
    const state =
      now === target
        ? 'done'
        : !exists(path)
          ? 'free'
          : now !== undefined && now === receipt.links[name]
            ? 'ours'
            : 'taken';
    if (state === 'taken' && !force)
      throw new InputError(path, 'already exists; --force moves it aside until --remove');
    if (state === 'taken' && exists(aside(path)))
      throw new InputError(aside(path), `already exists, so ${path} cannot be moved there`);
    return { name, path, target, state };
  });

  const pending = steps.filter(({ state }) => state !== 'done');
  for (const { name, path, target } of pending) {
    receipt.links[name] = target;
    receipt.directories.push(
      ...missingDirectories(dirname(path))
        .map((made) => relative(prefix, made))
        .filter((made) => !receipt.directories.includes(made)),
    );
  }
  // The receipt comes first, so that an interrupted run can be undone.
  if (pending.length > 0) writeAtomically(join(prefix, receiptName), `${JSON.stringify(receipt, undefined, 2)}\n`);

  return steps.map(({ path, target, state }) => {
    if (state === 'done') return `${path} already leads to ${target}`;
    blaming(path, () => {
      fs.mkdirSync(dirname(path), { recursive: true });
      if (state === 'taken') fs.renameSync(path, aside(path));
      if (state === 'ours') fs.unlinkSync(path);
      fs.symlinkSync(target, path);
    });
    return `Linked ${path} to ${target}${state === 'taken' ? `; what stood there is now ${aside(path)}` : ''}`;
  });
}

function missingDirectories(path: string): string[] {
  return exists(path) ? [] : [...missingDirectories(dirname(path)), path];
}

/** Undoes `link`. Whatever has replaced a link since, or been put in a directory that it made, stays. */
export function unlink(where: string): string[] {
  const prefix = resolve(where);
  const receipt = readReceipt(prefix);
  if (!receipt) return [`Nothing is linked under ${prefix}`];
  const lines = Object.entries(receipt.links).map(([name, target]) => {
    const path = join(prefix, name);
    if (targetOf(path) === target) fs.unlinkSync(path);
    if (exists(path)) return `Left ${path}, which is no longer our link`;
    if (!exists(aside(path))) return `Removed ${path}`;
    fs.renameSync(aside(path), path);
    return `Put back ${path}`;
  });
  fs.unlinkSync(join(prefix, receiptName));
  for (const path of receipt.directories.map((name) => join(prefix, name)).reverse()) {
    if (exists(path) && fs.readdirSync(path).length === 0) fs.rmdirSync(path);
  }
  return lines;
}
