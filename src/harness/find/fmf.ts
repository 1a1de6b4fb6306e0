// Tests in fmf, the metadata format of tmt.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { parseDuration } from '../../io/durations.js';
import { causeOf, InputError } from '../../io/errors.js';
import { isDirectory, isFile, readText } from '../../io/input.js';
import { shownPath } from '../../io/paths.js';
import { isMapping, type Mapping, parseYaml } from '../../io/yaml.js';
import { resultsMark } from '../../journal/search.js';
import { makeTest, type Test, type Warn } from '../test.js';
import { reasonForFolder } from './left-out.js';
import type { Naming } from './naming.js';
import { commandFor } from './scripts.js';
import { asEnvironment, asList, asText, flagIn } from './values.js';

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
  return nested(data || {});
}

const isChildKey = (key: string): boolean => key.startsWith('/') && key !== '/';
const directivesOf = (node: Mapping): Mapping => (isMapping(node['/']) ? node['/'] : {});

/** Spells a child `/a/b` as `/b` inside `/a`. */
function nested(node: Mapping): Mapping {
  let whole: Mapping = {};
  for (const [key, value] of Object.entries(node)) {
    const [, first, rest] = /^(\/[^/]+)(\/.+)$/.exec(key) ?? [];
    whole = first && rest ? joined(whole, { [first]: nested({ [rest]: value }) }) : joined(whole, { [key]: value });
  }
  return whole;
}

/** Two descriptions of one node. The later one's values win, and the children of both stay. */
function joined(earlier: Mapping, later: Mapping): Mapping {
  const entries = Object.entries(later).map(([key, value]): [string, unknown] => {
    const before = earlier[key];
    return [key, isChildKey(key) && isMapping(before) && isMapping(value) ? joined(before, value) : value];
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}

/** A node's data on top of its parent's. `key+` adds to the inherited value. */
export function inherit(parent: Mapping, own: Mapping): Mapping {
  const data = new Map(flagIn(directivesOf(own), 'inherit', true) ? Object.entries(parent) : []);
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

interface FolderNode {
  /** With all that it inherits. */
  readonly data: Mapping;
  readonly own: Mapping;
  /** The folder with `.fmf` in it. */
  readonly root?: string;
}

/** The tree of fmf files above and in the folders of one search. */
export class FmfTree {
  private readonly nodes = new Map<string, FolderNode>();

  constructor(
    private readonly naming: Naming,
    private readonly warn: Warn,
  ) {}

  private nodeAt(folder: string, owner: number): FolderNode {
    const node = this.nodes.get(folder) ?? this.readNode(folder, owner);
    this.nodes.set(folder, node);
    return node;
  }

  private readNode(folder: string, owner: number): FolderNode {
    const isRoot = isDirectory(join(folder, '.fmf'));
    const isTop = isRoot || dirname(folder) === folder;
    const parent: FolderNode = isTop ? { data: {}, own: {} } : this.nodeAt(dirname(folder), owner);
    const root = isRoot ? folder : parent.root;
    const file = join(folder, 'main.fmf');
    // Outside a marked tree, the search may reach /tmp, where anyone can leave a file.
    const isTrusted = isFile(file) && (root !== undefined || statSync(file).uid === owner);
    const own = isTrusted ? load(file) : {};
    const child = parent.own[`/${basename(folder)}`];
    const fromAbove = isMapping(child) ? nested(child) : {};
    return { data: inherit(inherit(parent.data, fromAbove), own), own: joined(fromAbove, own), root };
  }

  /** The tests that a folder's own fmf files define. Only the leaves of the tree are tests. */
  testsIn(folder: string, files: readonly string[]): Test[] {
    const source = join(folder, files.includes('main.fmf') ? 'main.fmf' : (files[0] ?? ''));
    try {
      const { data, own, root } = this.nodeAt(folder, statSync(source).uid);
      const name = root ? `/${relative(root, folder)}` : this.naming.nameOf(folder);
      const others = files.filter((file) => file !== 'main.fmf');
      const isBranch = others.length > 0 || hasFmfBelow(folder);
      const leaves = (path: string, file: string, inherited: Mapping, node: Mapping, depth: number): Test[] => {
        if (depth > 50) throw new InputError(shownPath(file), 'it nests deeper than the limit of 50');
        const children = Object.entries(node).filter(([key]) => isChildKey(key));
        const isLeaf = children.length === 0 && (depth > 0 || !isBranch);
        const isTest = 'test' in inherited && (isLeaf || flagIn(directivesOf(node), 'select'));
        const below = children.flatMap(([key, child]) => {
          // A child that has a folder is found there.
          if (isFile(join(folder, relative(name, path), key, 'main.fmf'))) return [];
          const values = isMapping(child) ? nested(child) : {};
          return leaves(join(path, key), file, inherit(inherited, values), values, depth + 1);
        });
        return isTest ? [this.testOf(path, file, inherited, root), ...below] : below;
      };
      return [
        ...(files.includes('main.fmf') ? leaves(name, source, data, own, 0) : []),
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
      return makeTest({ ...base, ...fieldsOf(data, directory), metadata: { ...data, name } });
    } catch (error) {
      return makeTest({ ...base, error: `${shownPath(source)}: ${causeOf(error)}` });
    }
  }
}

function fieldsOf(data: Mapping, directory: string): Partial<Test> {
  const command = commandOf(data, directory);
  if (data.environment && !isMapping(data.environment)) throw new Error("its 'environment' is not a map");
  if (Number.isNaN(Number(data.order ?? 0))) throw new Error("its 'order' is not a number");
  const packages = [data.require ?? []]
    .flat()
    .filter((entry) => typeof entry === 'string' && !entry.startsWith('library('));
  return {
    directory,
    command,
    environment: isMapping(data.environment) ? asEnvironment(data.environment) : {},
    timeout: data.duration ? parseDuration(asText(data.duration)) : undefined,
    order: data.order ? Number(data.order) : undefined,
    tags: asList(data.tag),
    requires: asList(packages),
    fmf: true,
    skip: reasonToSkip(data),
  };
}

function commandOf(data: Mapping, directory: string): string[] {
  const command = asText(data.test).trim();
  if (!command) throw new Error("its 'test' is empty");
  const isScript = /^\.\/[\w.-]+$/.test(command) && isFile(join(directory, command));
  return isScript ? commandFor(join(directory, command)) : ['bash', '-eo', 'pipefail', '-c', command];
}

function reasonToSkip(data: Mapping): string | undefined {
  const isManual = flagIn(data, 'manual');
  if (!flagIn(data, 'enabled', true)) return 'It is disabled';
  return isManual ? 'It is a manual test' : undefined;
}

/** A folder with a `.fmf` of its own is another tree, and no child. */
function hasFmfBelow(folder: string): boolean {
  return readdirSync(folder, { withFileTypes: true }).some((entry) => {
    const path = join(folder, entry.name);
    return (
      entry.isDirectory() &&
      reasonForFolder(path) === undefined &&
      !isDirectory(join(path, '.fmf')) &&
      !isFile(join(path, resultsMark)) &&
      (isFile(join(path, 'main.fmf')) || hasFmfBelow(path))
    );
  });
}
