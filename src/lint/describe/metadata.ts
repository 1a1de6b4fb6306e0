// What an fmf tree says of a script.
import { basename, dirname, join, resolve } from 'node:path';
import { adjust, reasonForDisabled } from '../../fmf/adjust.js';
import type { Context } from '../../fmf/context.js';
import { rootOf } from '../../fmf/roots.js';
import { type Node, readTree } from '../../fmf/tree.js';
import { plain } from '../../fmf/values.js';
import { InputError } from '../../io/errors.js';
import { isFile } from '../../io/input.js';
import type { Mapping } from '../../io/yaml.js';

export interface Metadata {
  /** Inherited and adjusted. */
  readonly data: Mapping;
  /** Why the test does not run in this context. */
  readonly skip?: string;
}

/** That of the first node in the script's folder which runs it, or else of the folder's own. */
export function metadataOf(script: string, context: Context): Metadata {
  const folder = dirname(resolve(script));
  const root = rootOf(folder);
  const nodes = readTree(root, folder).filter((node) => node.folder === folder);
  const runsIt = ({ data: { test } }: Node): boolean => typeof test === 'string' && test.includes(basename(script));
  const found = nodes.find(runsIt) ?? (isFile(join(folder, 'main.fmf')) ? nodes[0] : undefined);
  if (!found) return { data: {} };
  const node = adjust(found, context);
  if (node.error !== undefined) throw new InputError(script, node.error);
  const data = plain(node.data);
  return { data, skip: reasonForDisabled(node, data) };
}
