// Walks the folders under one path, and gathers every definition of a test.
import { type Dirent, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { blaming, causeOf } from '../../io/errors.js';
import { isDirectory, isFile } from '../../io/input.js';
import { shownPath } from '../../io/paths.js';
import { makeTest, type Test, type Warn } from '../test.js';
import { isControlFile } from './control.js';
import { FmfTree } from './fmf.js';
import { looksLikeTest, type OnLeftOut, reasonForFolder, reasonForResults } from './left-out.js';
import { Naming } from './naming.js';
import type { Defined, Kind } from './overlaps.js';
import { isPlaybookName, testsOfPlaybook } from './playbook.js';
import type { ControlFile } from './python.js';
import { commandFor, scriptNames } from './scripts.js';

export interface Search {
  readonly path: string;
  /** For its control files. */
  readonly variables: ControlFile['variables'];
}

/** A test, or a control file that is still to be evaluated. */
export type Found = Defined | ControlFile;

/** What a folder holds, by name and with links followed. */
interface Contents {
  readonly files: readonly string[];
  readonly folders: readonly Dirent[];
  readonly danglingLinks: readonly string[];
}

const ofKind = (kind: Kind, tests: readonly Test[]): Defined[] => tests.map((test) => ({ kind, test }));

export class Walk {
  readonly naming: Naming;
  /** The files that a user may take for tests. */
  readonly candidates: string[] = [];
  private readonly start: string;
  private readonly fmf: FmfTree;
  private readonly seen = new Set<string>();

  constructor(
    private readonly search: Search,
    warn: Warn,
    private readonly onLeftOut: OnLeftOut,
  ) {
    this.start = resolve(search.path);
    const folder = blaming(search.path, () => statSync(this.start)).isDirectory() ? this.start : dirname(this.start);
    this.naming = new Naming(folder);
    this.fmf = new FmfTree(this.naming, warn);
  }

  run(): Found[] {
    const path = this.start;
    const name = basename(path);
    if (isDirectory(path)) return this.folder(path, true, false);
    if (isControlFile(name)) return [this.control(path)];
    if (name.endsWith('.fmf')) return ofKind('fmf', this.fmf.testsIn(dirname(path), [name]));
    if (/\.ya?ml$/.test(name)) return ofKind('playbook', testsOfPlaybook(path));
    return ofKind('script', [blaming(shownPath(path), () => this.script(path))]);
  }

  /** `isLinked` says that the way here may have a link in it, and `isInTest` that a folder above defines a test. */
  private folder(path: string, isLinked: boolean, isInTest: boolean): Found[] {
    // Only a link can lead in a circle.
    const real = isLinked ? realpathSync.native(path) : path;
    if (this.seen.has(real)) return this.leaveOut(path, `It is the same folder as ${shownPath(real)}`);
    this.seen.add(real);
    let contents: Contents;
    try {
      contents = contentsOf(path);
    } catch (error) {
      return [this.broken(path, causeOf(error))];
    }
    const reason = reasonForResults(contents.files);
    if (reason !== undefined) return this.leaveOut(path, reason);

    this.candidates.push(...contents.files.filter(looksLikeTest).map((name) => join(path, name)));
    const own = this.definitionsIn(path, contents.files);
    const holdsData = isInTest || own.some((each) => !('kind' in each) || each.kind !== 'playbook');
    const below = contents.folders.flatMap((entry) => {
      const folder = join(path, entry.name);
      const why = reasonForFolder(folder);
      if (why !== undefined) return this.leaveOut(folder, why);
      return this.folder(folder, real !== path || entry.isSymbolicLink(), holdsData);
    });
    const links = contents.danglingLinks.flatMap((name) => this.danglingLink(join(path, name), holdsData));
    return [...own, ...links, ...below];
  }

  private definitionsIn(path: string, files: readonly string[]): Found[] {
    const playbooks = basename(path) === 'tests' || path === this.start ? files.filter(isPlaybookName) : [];
    const controls = files.filter(isControlFile);
    const isPackage = files.includes('nodes') && isDirectory(join(path, 'bin')) && controls.length === 0;
    const fmfFiles = files.filter((name) => /.\.fmf$/.test(name));
    const script = scriptNames.find((name) => files.includes(name));
    return [
      ...playbooks.flatMap((name) => ofKind('playbook', testsOfPlaybook(join(path, name)))),
      ...(isPackage ? this.controlPackage(path) : []),
      ...controls.map((name) => this.control(join(path, name))),
      ...(fmfFiles.length > 0 ? ofKind('fmf', this.fmf.testsIn(path, fmfFiles)) : []),
      ...(script ? [this.scriptOrError('script', join(path, script))] : []),
    ];
  }

  private control(path: string): Found {
    return { path, variables: this.search.variables };
  }

  private script(path: string): Test {
    const directory = dirname(path);
    const name = this.naming.nameOf(
      scriptNames.includes(basename(path)) ? directory : path.replace(/(?<=[^/])\.sh$/, ''),
    );
    const root = this.naming.rootOf(directory);
    return makeTest({ name, aliases: [basename(name)], source: path, root, directory, command: commandFor(path) });
  }

  private scriptOrError(kind: Kind, path: string): Defined {
    try {
      return { kind, test: this.script(path) };
    } catch (error) {
      return this.broken(path, causeOf(error));
    }
  }

  /** basiliQA's: every executable in bin/, in order, on the machine that controls the nodes. */
  private controlPackage(path: string): Defined[] {
    const bin = join(path, 'bin');
    const { files, danglingLinks } = blaming(shownPath(bin), () => contentsOf(bin));
    const steps: Defined[] = [];
    for (const name of [...files, ...danglingLinks].sort()) {
      const file = join(bin, name);
      if (files.includes(name) && (statSync(file).mode & 0o111) === 0) {
        this.leaveOut(file, "It is not executable, as a control package's programs are");
        continue;
      }
      const { test } = this.scriptOrError('package', file);
      const step = `${this.naming.nameOf(path)}/${name.replace(/\.sh$/, '')}`;
      steps.push({ kind: 'package', test: { ...test, name: step, serial: true, sequence: { kind: 'package', path } } });
    }
    return steps.length > 0 ? steps : [this.broken(bin, 'it holds no executable program')];
  }

  /** A link that leads nowhere may have been a definition, or a folder of tests. Among a test's own data it is just data. */
  private danglingLink(path: string, isData: boolean): Found[] {
    const name = basename(path);
    const target = readlinkSync(path);
    const isDefinition =
      scriptNames.includes(name) || isControlFile(name) || /.\.fmf$/.test(name) || isPlaybookName(name);
    const mayBeFolder = !isData && !/\.[a-z]+$/i.test(name);
    const matters = !name.startsWith('.') && (isDefinition || mayBeFolder);
    if (matters) return [this.broken(path, `it is a link to ${target}, which does not exist`)];
    return this.leaveOut(path, `It is a link to ${target}, which does not exist, and is taken for data`);
  }

  private broken(path: string, cause: string): Defined {
    const directory = dirname(path);
    const name = this.naming.nameOf(scriptNames.includes(basename(path)) ? directory : path);
    const error = `${shownPath(path)}: ${cause}`;
    return {
      kind: 'broken',
      test: makeTest({ name, source: path, root: this.naming.rootOf(directory), directory, error }),
    };
  }

  private leaveOut(path: string, reason: string): [] {
    this.onLeftOut({ path, reason });
    return [];
  }
}

function contentsOf(path: string): Contents {
  const entries = readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  const files: string[] = [];
  const folders: Dirent[] = [];
  const danglingLinks: string[] = [];
  for (const entry of entries) {
    const isLink = entry.isSymbolicLink();
    if (isLink ? isFile(join(path, entry.name)) : entry.isFile()) files.push(entry.name);
    else if (isLink ? isDirectory(join(path, entry.name)) : entry.isDirectory()) folders.push(entry);
    else if (isLink) danglingLinks.push(entry.name);
  }
  return { files, folders, danglingLinks };
}
