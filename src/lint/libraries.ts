// Finds the libraries that rlImport would load. These are the rules of shell/system/library-search.sh, which a property
// test holds equal: asking bash would cost a suite several processes for each of its tests.
import { readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDirectory, isFile, readText } from '../io/input.js';
import { upwards } from '../io/paths.js';
import { parseYaml } from '../io/yaml.js';
import { requiredLibraries } from '../state/metadata.js';

export interface Imports {
  /** The lib.sh of each. */
  readonly paths: readonly string[];
  /** None is missing. */
  readonly complete: boolean;
}

/** Reads each folder and each library's metadata once. */
export class Libraries {
  private readonly requirements = new Map<string, readonly string[] | undefined>();
  private readonly shelves = new Map<string, string | undefined>();
  private readonly folders = new Map<string, readonly string[]>();
  private readonly searchPath: readonly string[];

  constructor(libraryPath = process.env.BEAKERLIB_LIBRARY_PATH ?? '') {
    this.searchPath = [...libraryPath.split(':'), '/mnt/tests', '/usr/share/beakerlib-libraries'].filter(Boolean);
  }

  /** What `rlImport WORD...` loads for a test in `home`. A word that is not known is empty. */
  importedBy(home: string, words: readonly string[]): Imports {
    const paths = new Set<string>();
    let complete = true;
    const visit = (names: readonly string[] | undefined, importer?: string): void => {
      complete &&= names !== undefined;
      for (const name of names ?? []) {
        const path = this.find(name, importer ? [importer, home] : [home]);
        complete &&= path !== undefined;
        if (path === undefined || paths.has(path)) continue;
        paths.add(path);
        visit(this.requiredIn(dirname(path)), dirname(path));
      }
    };
    for (const word of words.flatMap((each) => each.trim().split(/\s+/))) {
      const names = word === '--all' ? this.requiredIn(home) : [word];
      // With no requirement here, a harness may bring some of its own.
      visit(names?.length === 0 ? undefined : names);
    }
    return { paths: [...paths], complete };
  }

  /** Nothing if its metadata cannot be read. */
  private requiredIn(folder: string): readonly string[] | undefined {
    if (!this.requirements.has(folder)) this.requirements.set(folder, readRequirements(folder));
    return this.requirements.get(folder);
  }

  private find(written: string, starts: readonly string[]): string | undefined {
    const name = written.replace(/^\/|\/$/g, '');
    if (name === '' || name.startsWith('-')) return undefined;
    if (name === '.') return firstLibrary(starts);
    const nearby = starts.flatMap((start) => upwards(realpathSync(start)));
    const ownPlaces = name.startsWith('./')
      ? nearby.flatMap((folder) => ['Library', '', 'libs'].map((sub) => join(folder, sub, name)))
      : [];
    let found = firstLibrary(ownPlaces);
    for (const shelf of [...this.searchPath, ...nearby]) found ??= this.onShelf(shelf, name);
    return found;
  }

  private onShelf(shelf: string, name: string): string | undefined {
    const key = `${shelf}\0${name}`;
    if (!this.shelves.has(key)) {
      const forms = formsOf(name);
      const parents = [...this.foldersIn(shelf), ...this.foldersIn(join(shelf, 'libs'))];
      const direct = [...forms.map((form) => join(shelf, form)), join(shelf, 'libs', name)];
      const deeper = forms.flatMap((form) => parents.map((parent) => join(parent, form)));
      this.shelves.set(key, firstLibrary([...direct, ...deeper]));
    }
    return this.shelves.get(key);
  }

  private foldersIn(folder: string): readonly string[] {
    const known = this.folders.get(folder) ?? listFolders(folder);
    this.folders.set(folder, known);
    return known;
  }
}

/** COMPONENT and NAME may both hold slashes, so `Library` is tried at each one, the last first. */
function formsOf(name: string): string[] {
  const parts = name.split('/');
  const places = parts.length === 1 ? [0] : [...parts.keys()].slice(1).reverse();
  return [...places.map((place) => parts.toSpliced(place, 0, 'Library').join('/')), name];
}

function firstLibrary(folders: readonly string[]): string | undefined {
  const folder = folders.find((each) => isFile(join(each, 'lib.sh')));
  return folder && join(realpathSync(folder), 'lib.sh');
}

/** As the shell's `*`, which sees nothing in a folder that it cannot list. */
function listFolders(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
    return names
      .sort()
      .map((name) => join(folder, name))
      .filter(isDirectory);
  } catch {
    return [];
  }
}

function readRequirements(folder: string): string[] | undefined {
  const file = ['metadata.yaml', 'main.fmf', 'Makefile'].map((name) => join(folder, name)).find(isFile);
  if (file === undefined) return [];
  try {
    const text = readText(file);
    return file.endsWith('Makefile')
      ? requiredByMakefile(text)
      : requiredLibraries(parseYaml(text, file, { schema: 'failsafe' }));
  } catch {
    return undefined;
  }
}

function requiredByMakefile(text: string): string[] {
  const lists = [...text.matchAll(/^[^#\n]*\bRhtsRequires:(.*?)(?:["']|>>|$)/gm)].map(([, list = '']) => list);
  const words = lists.flatMap((list) => list.replaceAll('\\', '').split(/[\s,]+/));
  return words.flatMap((word) => {
    const [, library, test] = /^(?:[lL]ibrary\((.*)\)|test\(\/[^/]*\/(.*\/Library\/.*)\))$/.exec(word) ?? [];
    return library ?? test?.replace('/Library/', '/') ?? [];
  });
}
