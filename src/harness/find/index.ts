// Finds the tests under the paths that the user names.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { blaming } from '../../io/errors.js';
import { isDirectory, isFile } from '../../io/input.js';
import { printable } from '../../io/text.js';
import { uniqueNames } from '../../journal/names.js';
import { makeTest, resultsMark, type Test, type Warn } from '../test.js';
import { isControlFile, testsOfControl } from './control.js';
import { FmfTree } from './fmf.js';
import { Naming } from './naming.js';
import { isPlaybookName, testsOfPlaybook } from './playbook.js';
import { type ControlFile, Python, shownPath } from './python.js';
import { commandFor, scriptNames } from './scripts.js';

export interface Search {
  readonly path: string;
  /** For its control files. */
  readonly variables: ControlFile['variables'];
}

/** A test, or a control file that is still to be evaluated. */
type Found = Test | (ControlFile & { readonly naming: Naming });

// Debian's packaging has a `control` of another kind.
const skippedFolders = /^(?:\..*|node_modules|debian|DEBIAN|__pycache__)$/;

/** The tests of each search, in the order of their paths. All control files go to Python in one request. */
export async function findTests(searches: readonly Search[], python: Python, warn: Warn): Promise<Test[][]> {
  const found = searches.map((search) => new Walk(search, python, warn).run());
  const replies = python.readControls(
    found.flat().flatMap((each) => ('naming' in each ? { path: each.path, variables: each.variables } : [])),
  );
  const lists: Test[][] = [];
  for (const list of found) {
    const tests: Test[] = [];
    for (const each of list) {
      if ('naming' in each) {
        const { value: reply } = await replies.next();
        if (reply) tests.push(...testsOfControl(each.path, reply, each.naming, warn));
      } else tests.push(each);
    }
    // A bare script that another directory's control file runs is not a test of its own as well.
    const claimed = new Set(
      tests.filter(({ source }) => isControlFile(basename(source))).map(({ directory }) => directory),
    );
    lists.push(
      tests.filter(({ source, directory }) => !scriptNames.includes(basename(source)) || !claimed.has(directory)),
    );
  }
  return lists;
}

/** The tests under the paths. */
export async function discover(paths: readonly string[], variables: Search['variables'], warn: Warn): Promise<Test[]> {
  const python = new Python();
  try {
    return distinct(
      await findTests(
        paths.map((path) => ({ path, variables })),
        python,
        warn,
      ),
    );
  } finally {
    python.close();
  }
}

/** Drops tests that were found twice, and tells namesakes apart by their paths, or else by number. */
export function distinct(tests: readonly (readonly Test[])[]): Test[] {
  const searchOf = new Map<string, number>();
  const once = tests.flatMap((list, search) =>
    list.filter(({ source, variant }) => {
      const key = `${source}\0${variant?.arch ?? ''}`;
      if (!searchOf.has(key)) searchOf.set(key, search);
      return searchOf.get(key) === search;
    }),
  );
  const directories = new Map<string, Set<string>>();
  for (const { name, directory, sequence } of once)
    directories.set(name, (directories.get(name) ?? new Set<string>()).add(sequence?.path ?? directory));
  const unique = uniqueNames();
  return once.map((test) => {
    const clash = (directories.get(test.name)?.size ?? 0) > 1;
    const name = unique(
      printable(clash ? `${shownPath(dirname(test.source))}: ${test.name}` : test.name).replace(/\s+/g, ' '),
    );
    return name === test.name ? test : { ...test, name, aliases: [...test.aliases, test.name] };
  });
}

class Walk {
  private readonly start: string;
  private readonly naming: Naming;
  private readonly fmf: FmfTree;
  private readonly seen = new Set<string>();

  constructor(
    private readonly search: Search,
    private readonly python: Python,
    warn: Warn,
  ) {
    this.start = resolve(search.path);
    const folder = blaming(search.path, () => statSync(this.start)).isDirectory() ? this.start : dirname(this.start);
    this.naming = new Naming(folder);
    this.fmf = new FmfTree(this.naming, warn);
  }

  run(): Found[] {
    const [path, name] = [this.start, basename(this.start)];
    if (isDirectory(path)) return this.folder(path);
    if (isControlFile(name)) return [this.control(path)];
    if (name.endsWith('.fmf')) return this.fmf.testsIn(dirname(path), [name]);
    return /\.ya?ml$/.test(name) ? testsOfPlaybook(path) : [this.script(path)];
  }

  private control(path: string): Found {
    this.python.start();
    return { path, variables: this.search.variables, naming: this.naming };
  }

  private script(path: string): Test {
    const directory = dirname(path);
    const name = this.naming.nameOf(
      scriptNames.includes(basename(path)) ? directory : path.replace(/(?<=[^/])\.sh$/, ''),
    );
    const command = blaming(shownPath(path), () => commandFor(path));
    return makeTest({
      name,
      aliases: [basename(name)],
      source: path,
      root: this.naming.rootOf(directory),
      directory,
      command,
    });
  }

  private folder(path: string, linked = true): Found[] {
    // Only a link can lead in a circle.
    const real = linked ? realpathSync.native(path) : path;
    if (this.seen.has(real)) return [];
    this.seen.add(real);
    const entries = blaming(shownPath(path), () => readdirSync(path, { withFileTypes: true })).sort((a, b) =>
      a.name < b.name ? -1 : 1,
    );
    const files = entries
      .filter((entry) => entry.isFile() || (entry.isSymbolicLink() && isFile(join(path, entry.name))))
      .map(({ name }) => name);
    if (files.includes(resultsMark)) return [];

    const playbooks = basename(path) === 'tests' || path === this.start ? files.filter(isPlaybookName) : [];
    if (playbooks.length > 0) return playbooks.flatMap((name) => testsOfPlaybook(join(path, name)));
    if (files.includes('nodes') && isDirectory(join(path, 'bin')) && !files.some(isControlFile))
      return this.controlPackage(path);

    const below = entries
      .filter(
        (entry) =>
          !skippedFolders.test(entry.name) &&
          (entry.isDirectory() || (entry.isSymbolicLink() && isDirectory(join(path, entry.name)))),
      )
      .flatMap((entry) => this.folder(join(path, entry.name), real !== path || entry.isSymbolicLink()));
    return [...this.own(path, files, below), ...below];
  }

  private own(path: string, files: readonly string[], below: readonly Found[]): Found[] {
    const controls = files.filter(isControlFile);
    if (controls.length > 0) return controls.map((name) => this.control(join(path, name)));
    const fmfFiles = files.filter((name) => /.\.fmf$/.test(name));
    const described = fmfFiles.length > 0 ? this.fmf.testsIn(path, fmfFiles) : [];
    const script = scriptNames.find((name) => files.includes(name));
    const usedBelow = below.some((each) => 'fmf' in each && each.directory === path);
    return described.length === 0 && script && !usedBelow ? [this.script(join(path, script))] : described;
  }

  /** basiliQA's: every executable in bin/, in order, on the machine that controls the nodes. */
  private controlPackage(path: string): Test[] {
    const steps = readdirSync(join(path, 'bin'))
      .sort()
      .map((name) => join(path, 'bin', name))
      .filter((file) => isFile(file) && statSync(file).mode & 0o111);
    return steps.map((file) => ({
      ...this.script(file),
      name: `${this.naming.nameOf(path)}/${basename(file).replace(/\.sh$/, '')}`,
      serial: true,
      sequence: { kind: 'package', path },
    }));
  }
}
