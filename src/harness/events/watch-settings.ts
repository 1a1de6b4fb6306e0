// What a hook wants watched: its watch.yaml, and its own `watcher` program.
import { machine } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { blaming } from '../../io/errors.js';
import { isFile, readText } from '../../io/input.js';
import { validated } from '../../io/validate.js';
import { parseYaml } from '../../io/yaml.js';
import { asList, flagIn } from '../find/values.js';
import { hookDirectory } from './hooks.js';
import type { Source } from './sources.js';

export interface Watched {
  readonly hook: string;
  readonly batch: boolean;
  readonly sources: readonly Source[];
}

const text = z.optional(z.string());
const list = z.optional(z.union([z.string(), z.array(z.string())]));
const schema = z.strictObject({
  batch: text,
  sources: z.optional(z.array(z.strictObject({ git: text, yum: text, apt: text, ref: text, args: list, arch: list }))),
});

/** A repository with `%a` in its location is one source per architecture. */
export function perArch(source: Source): Source[] {
  if (source.kind === 'git' || !source.location.includes('%a')) return [source];
  return (source.arches.length > 0 ? source.arches : [machine()]).map((arch) => ({ ...source, arches: [arch] }));
}

export function readWatched(hook: string, arches: readonly string[]): Watched {
  const [file, program] = ['watch.yaml', 'watcher'].map((name) => join(hookDirectory(hook), name)) as [string, string];
  return blaming(file, () => {
    const settings = validated(schema, (isFile(file) && parseYaml(readText(file), file, { schema: 'failsafe' })) || {});
    const sources = (settings.sources ?? []).flatMap((entry, index) => {
      const [kind, ...others] = (['git', 'yum', 'apt'] as const).filter((key) => entry[key]);
      if (!kind || others.length > 0) throw new Error(`sources.${index} must have one of git, yum and apt`);
      return perArch({
        kind,
        location: entry[kind] ?? '',
        ref: entry.ref,
        args: asList(entry.args, /\s+/),
        arches: entry.arch ? asList(entry.arch, /[\s,]+/) : arches,
      });
    });
    if (isFile(program)) sources.push({ kind: 'watcher', location: program, args: [], arches });
    return { hook, batch: flagIn(settings, 'batch'), sources };
  });
}
