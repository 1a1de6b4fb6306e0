import { blaming } from '../io/errors.js';
import { readText } from '../io/input.js';
import { isMapping, parseYaml } from '../io/yaml.js';
import { type Action, decoded, reply } from './protocol.js';

// The document comes on stdin, and the first argument is what to call it.
const load = (name = ''): unknown => parseYaml(readText('-'), decoded(name), { schema: 'failsafe' });

/** Gives each scalar as two values: its dotted path, and its text. */
const flatten: Action = ([name = '']) => {
  const visit = (node: unknown, path: string, depth: number): void => {
    if (depth > 100) throw new Error('it nests deeper than the limit of 100, or contains itself');
    if (typeof node === 'object' && node !== null) {
      for (const [key, value] of Object.entries(node)) visit(value, depth ? `${path}.${key}` : key, depth + 1);
    } else if (path) {
      reply('value', path);
      reply('value', typeof node === 'string' ? node : '');
    } else if (depth === 0 && node) {
      throw new Error('it is neither a map nor a list');
    }
  };
  blaming(decoded(name), () => visit(load(name), '', 0));
  return 0;
};

function entriesUnder(name: string | undefined, keys: string): unknown[] {
  const document = load(name);
  const wanted = new RegExp(`^(?:${keys})\\+?$`);
  return isMapping(document) ? Object.entries(document).flatMap(([key, value]) => (wanted.test(key) ? value : [])) : [];
}

/** Gives the packages under the keys that match a pattern. */
const packages: Action = ([name, keys = 'require']) => {
  for (const entry of new Set(entriesUnder(name, keys))) {
    if (typeof entry === 'string' && entry.trim() && !/^\s*library\(/.test(entry)) reply('value', entry.trim());
  }
  return 0;
};

/** Gives the required libraries, as rlImport names them. */
const libraries: Action = ([name]) => {
  for (const library of entriesUnder(name, 'require').map(libraryName)) if (library) reply('value', library);
  return 0;
};

function libraryName(entry: unknown): string | undefined {
  if (typeof entry === 'string') return /^\s*library\((.+)\)\s*$/.exec(entry)?.[1]?.trim();
  if (!isMapping(entry) || (entry.type ?? 'library') !== 'library') return undefined;
  const [name, url, path, nick] = [entry.name, entry.url, entry.path, entry.nick].map((value) =>
    typeof value === 'string' ? value : '',
  );
  const parts = (text = ''): string[] => text.split('/').filter((part) => part && part !== '.');
  const repository = parts(url?.replaceAll(':', '/'))
    .slice(-1)
    .map((part) => part.replace(/\.git$/, ''));
  const component = nick ? [nick] : url ? [...repository, ...parts(path)] : parts(path).slice(-1);
  return [...(component.length > 0 ? component : ['.']), ...parts(name)].join('/');
}

export const actions = { flatten, packages, libraries };
