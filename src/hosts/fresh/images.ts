// The cache of prepared images. Each has a note, which docs/fresh-machines.md describes.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { blaming } from '../../io/errors.js';
import { isDirectory, isFile, readText } from '../../io/input.js';
import { writeAtomically } from '../../io/output.js';
import { cacheFolderOf } from '../../io/paths.js';
import { validated } from '../../io/validate.js';
import { containerStore, preparedImages } from './container/podman.js';
import type { Store } from './maker.js';
import { isInstalled } from './tools.js';

const noteSchema = z.object({
  version: z.literal(1),
  key: z.string().check(z.regex(/^[0-9a-f]+$/)),
  kind: z.enum(['container', 'guest']),
  /** The image that it was made from. */
  origin: z.string(),
  /** The plan that prepared it. */
  plan: z.optional(z.string()),
  made: z.number(),
  state: z.string(),
});

export type Note = z.infer<typeof noteSchema>;

const week = 7 * 24 * 3600 * 1000;

export const pathInCache = (name: string): string => join(cacheFolderOf('images-v1'), name);

const stores: Record<Note['kind'], (note: Note) => Store> = {
  container: () => containerStore,
  guest: ({ key }) => {
    const disk = pathInCache(`${key}.qcow2`);
    return {
      has: (state) => Promise.resolve(state === disk && isFile(disk)),
      remove: () => {
        rmSync(disk, { force: true });
        return Promise.resolve();
      },
    };
  },
};

export const hasExpired = ({ made }: Note): boolean => Date.now() - made > week;

function readNote(file: string): Note {
  return blaming(file, () => validated(noteSchema, JSON.parse(readText(file))));
}

/** A damaged note is as good as none, since its image is made again. */
function noteOf(key: string): Note | undefined {
  try {
    return readNote(pathInCache(`${key}.json`));
  } catch {
    return undefined;
  }
}

/** The state that was prepared under that key, if it is still good. */
export async function cachedState(key: string): Promise<string | undefined> {
  const note = noteOf(key);
  const isGood = note && !hasExpired(note) && (await stores[note.kind](note).has(note.state));
  return isGood ? note.state : undefined;
}

/** Also removes the image that it replaces, and those that no run has been able to use for a week. */
export async function keepImage(note: Note): Promise<void> {
  const replaced = noteOf(note.key);
  writeAtomically(pathInCache(`${note.key}.json`), `${JSON.stringify(note)}\n`);
  const stale = listImages().notes.filter(({ made }) => Date.now() - made > 2 * week);
  // A run beside this one may still use them.
  if (replaced && hasExpired(replaced) && replaced.state !== note.state) {
    await stores[replaced.kind](replaced)
      .remove(replaced.state)
      .catch(() => undefined);
  }
  for (const old of stale) await removeImage(old).catch(() => undefined);
}

export async function removeImage(note: Note): Promise<void> {
  await stores[note.kind](note).remove(note.state);
  rmSync(pathInCache(`${note.key}.json`), { force: true });
}

const filesInCache = (): string[] =>
  isDirectory(pathInCache('')) ? readdirSync(pathInCache('')).map(pathInCache) : [];

/** The newest first. */
export function listImages(): { notes: Note[]; errors: unknown[] } {
  const notes: Note[] = [];
  const errors: unknown[] = [];
  for (const file of filesInCache().filter((name) => name.endsWith('.json'))) {
    try {
      notes.push(readNote(file));
    } catch (error) {
      errors.push(error);
    }
  }
  return { notes: notes.sort((one, other) => other.made - one.made), errors };
}

/** Removes every prepared image, and gives those that had a note. Throws if a container still uses one. */
export async function pruneImages(): Promise<Note[]> {
  const { notes } = listImages();
  for (const note of notes) await removeImage(note);
  const unnoted = isInstalled('podman') ? await preparedImages() : [];
  for (const id of unnoted) await containerStore.remove(id);
  for (const file of filesInCache()) rmSync(file, { force: true });
  return notes;
}
