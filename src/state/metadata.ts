// What a test's or a library's metadata.yaml or main.fmf requires.
import { isMapping } from '../io/yaml.js';

/** The entries under the keys that match the regular expression `keys`, with or without a `+`. */
export function entriesUnder(document: unknown, keys: string): unknown[] {
  const wanted = new RegExp(`^(?:${keys})\\+?$`);
  return isMapping(document) ? Object.entries(document).flatMap(([key, value]) => (wanted.test(key) ? value : [])) : [];
}

/** The required libraries, as rlImport names them. */
export function requiredLibraries(document: unknown): string[] {
  return entriesUnder(document, 'require').flatMap((entry) => libraryName(entry) ?? []);
}

/** The name under which `rlImport --all` looks for what one entry requires. */
export function libraryName(entry: unknown): string | undefined {
  if (typeof entry === 'string') return /^\s*library\((.+)\)\s*$/.exec(entry)?.[1]?.trim();
  if (!isMapping(entry) || (entry.type ?? 'library') !== 'library') return undefined;
  const [name, url, path, nick] = [entry.name, entry.url, entry.path, entry.nick].map((value) =>
    typeof value === 'string' ? value : '',
  );
  const parts = (text = ''): string[] => text.split('/').filter((part) => part && part !== '.');
  const repository = parts(url?.replaceAll(':', '/'))
    .slice(-1)
    .map((part) => part.replace(/\.git$/, ''));
  const bySource = url ? [...repository, ...parts(path)] : parts(path).slice(-1);
  const component = nick ? [nick] : bySource;
  return [...(component.length > 0 ? component : ['.']), ...parts(name)].join('/');
}
