// Tests in fmf, the metadata format of tmt.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { causeOf, InputError } from '../../io/errors.js';
import { isDirectory, isFile, readText } from '../../io/input.js';
import { isMapping, type Mapping, parseYaml } from '../../io/yaml.js';
import { asEnvironment, asFlag, asList, asText, makeTest, parseDuration, type Test, type Warn } from '../test.js';
import type { Naming } from './naming.js';
import { shownPath } from './python.js';
import { commandFor } from './scripts.js';

const honoured = [
  'test',
  'duration',
  'environment',
  'enabled',
  'order',
  'tag',
  'require',
  'path',
  'framework',
  'manual',
];
const descriptive = /^(?:summary|description|contact|author|component|id|link|tier|recommend|extra-.*)$/;

function load(path: string): Mapping {
  // Every scalar stays text, so that `VERSION: 1.10` keeps its zero.
  const data = parseYaml(readText(path), shownPath(path), { schema: 'failsafe' }) ?? '';
  if (data !== '' && !isMapping(data)) throw new InputError(shownPath(path), 'it is not a map of keys');
  return data || {};
}

/** A node's data on top of its parent's. `key+` adds to the inherited value. */
export function inherit(parent: Mapping, own: Mapping): Mapping {
  const directive = own['/'];
  const data = new Map(
    isMapping(directive) && directive.inherit !== undefined && !asFlag(directive.inherit) ? [] : Object.entries(parent),
  );
  const entries = Object.entries(own).filter(([key]) => !key.startsWith('/'));
  for (const [key, value] of entries) if (!key.endsWith('+')) data.set(key, value);
  for (const [key, value] of entries)
    if (key.endsWith('+')) data.set(key.slice(0, -1), added(key, data.get(key.slice(0, -1)), value));
  return Object.fromEntries(data);
}

function added(key: string, old: unknown, value: unknown): unknown {
  if (old === undefined || old === '') return value;
  if (isMapping(old) && isMapping(value)) return inherit(old, value);
  if (key === 'order+') return String(Number(old) + Number(value));
  if (typeof old === 'string' && typeof value === 'string' && !['tag+', 'require+', 'recommend+'].includes(key))
    return old + (key === 'duration+' ? ' ' : '') + value;
  return [old, value].flat();
}

/** The tree of fmf files above and in the folders of one search. */
export class FmfTree {
  private readonly nodes = new Map<string, { data: Mapping; own: Mapping; root?: string }>();

  constructor(
    private readonly naming: Naming,
    private readonly warn: Warn,
  ) {}

  private nodeAt(folder: string, owner: number): { data: Mapping; own: Mapping; root?: string } {
    let node = this.nodes.get(folder);
    if (!node) {
      const isRoot = isDirectory(join(folder, '.fmf'));
      const parent = isRoot || dirname(folder) === folder ? undefined : this.nodeAt(dirname(folder), owner);
      const file = join(folder, 'main.fmf');
      // Outside a marked tree, the search may reach /tmp, where anyone can leave a file.
      const own =
        isFile(file) && (isRoot || parent?.root !== undefined || statSync(file).uid === owner) ? load(file) : {};
      const fromAbove = parent?.own[`/${basename(folder)}`];
      node = {
        data: inherit(inherit(parent?.data ?? {}, isMapping(fromAbove) ? fromAbove : {}), own),
        own,
        root: isRoot ? folder : parent?.root,
      };
      this.nodes.set(folder, node);
    }
    return node;
  }

  /** The tests that a folder's own fmf files define. Only the leaves of the tree are tests. */
  testsIn(folder: string, files: readonly string[]): Test[] {
    const source = join(folder, files.includes('main.fmf') ? 'main.fmf' : (files[0] ?? ''));
    try {
      const { data, own, root } = this.nodeAt(folder, statSync(source).uid);
      const name = root ? `/${relative(root, folder)}` : this.naming.nameOf(folder);
      const leaves = (path: string, file: string, inherited: Mapping, node: Mapping, depth: number): Test[] => {
        if (depth > 50) throw new InputError(shownPath(file), 'it nests deeper than the limit of 50');
        const children = Object.entries(node).filter(([key]) => key.startsWith('/') && key !== '/');
        if (children.length === 0) return 'test' in inherited ? [this.testOf(path, file, inherited, root)] : [];
        return children.flatMap(([key, child]) => {
          if (depth === 0 && isFile(join(folder, key, 'main.fmf'))) return [];
          const values = isMapping(child) ? child : {};
          return leaves(join(path, key), file, inherit(inherited, values), values, depth + 1);
        });
      };
      const others = files.filter((file) => file !== 'main.fmf');
      const isBranch = others.length > 0 || hasFmfBelow(folder);
      const hasVirtual = Object.keys(own).some((key) => key.length > 1 && key.startsWith('/'));
      return [
        ...(isBranch && !hasVirtual ? [] : leaves(name, source, data, own, 0)),
        ...others.flatMap((file) => {
          const values = load(join(folder, file));
          return leaves(join(name, basename(file, '.fmf')), join(folder, file), inherit(data, values), values, 1);
        }),
      ];
    } catch (error) {
      const root = this.naming.rootOf(folder);
      return [
        makeTest({
          name: this.naming.nameOf(folder),
          source,
          root,
          directory: folder,
          error: (error as Error).message,
        }),
      ];
    }
  }

  private testOf(name: string, source: string, data: Mapping, root: string | undefined): Test {
    const folder = dirname(source);
    const base = {
      name,
      aliases: [basename(name), name.replace(/^\//, '')],
      source,
      root: root ?? this.naming.rootOf(folder),
      directory: folder,
    };
    const ignored = Object.keys(data).filter((key) => !honoured.includes(key) && !descriptive.test(key));
    if (ignored.length > 0)
      this.warn(
        `${shownPath(source)}: ${ignored.map((key) => `'${key}'`).join(', ')} ${ignored.length > 1 ? 'are' : 'is'} not honoured`,
      );
    try {
      const directory = data.path ? join(base.root, asText(data.path)) : folder;
      const command = asText(data.test).trim();
      if (!command) throw new Error("its 'test' is empty");
      if (data.environment && !isMapping(data.environment)) throw new Error("its 'environment' is not a map");
      if (Number.isNaN(Number(data.order ?? 0))) throw new Error("its 'order' is not a number");
      const packages = [data.require ?? []]
        .flat()
        .filter((entry) => typeof entry === 'string' && !entry.startsWith('library('));
      return makeTest({
        ...base,
        directory,
        command:
          /^\.\/[\w.-]+$/.test(command) && isFile(join(directory, command))
            ? commandFor(join(directory, command))
            : ['bash', '-eo', 'pipefail', '-c', command],
        environment: isMapping(data.environment) ? asEnvironment(data.environment) : {},
        timeout: data.duration ? parseDuration(asText(data.duration)) : undefined,
        order: data.order ? Number(data.order) : undefined,
        tags: asList(data.tag),
        requires: asList(packages),
        metadata: { ...data, name },
        fmf: true,
        skip:
          data.enabled && !asFlag(data.enabled)
            ? 'It is disabled'
            : asFlag(data.manual)
              ? 'It is a manual test'
              : undefined,
      });
    } catch (error) {
      return makeTest({ ...base, error: `${shownPath(source)}: ${causeOf(error)}` });
    }
  }
}

function hasFmfBelow(folder: string): boolean {
  return readdirSync(folder, { withFileTypes: true }).some((entry) => {
    const path = join(folder, entry.name);
    return (
      entry.isDirectory() &&
      !entry.name.startsWith('.') &&
      entry.name !== 'node_modules' &&
      (isFile(join(path, 'main.fmf')) || hasFmfBelow(path))
    );
  });
}
