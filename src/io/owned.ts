// Temporary folders that name the process which made them, so that a later run can tell those that a killed one left.
import { lstatSync, mkdtempSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { identify, isLiving } from './processes.js';

export type FolderKind = 'pipes' | 'ssh' | 'plan' | 'machines';

const ownName = /^burette-(pipes|ssh|plan|machines)-\w{6}$/;
/** The file in each that names its maker. */
export const ownerMark = '.burette-owner';

const pidNamespace = (): string => readlinkSync('/proc/self/ns/pid');

export function makeOwnedFolder(parent: string, kind: FolderKind): string {
  const folder = mkdtempSync(resolve(parent, `burette-${kind}-`));
  writeFileSync(join(folder, ownerMark), `${pidNamespace()} ${identify(process.pid) ?? ''}`);
  return folder;
}

/** This user's folders whose makers have ended. */
export function abandonedFolders(): string[] {
  const parents = new Set([resolve(tmpdir()), '/tmp', '/var/tmp']);
  return [...parents].flatMap(ownedFoldersIn).filter(isAbandoned);
}

function ownedFoldersIn(parent: string): string[] {
  try {
    const names = readdirSync(parent).filter((name) => ownName.test(name));
    return names.map((name) => join(parent, name));
  } catch {
    return [];
  }
}

function isAbandoned(folder: string): boolean {
  try {
    const stats = lstatSync(folder);
    if (!stats.isDirectory() || stats.uid !== process.getuid?.()) return false;
    const [namespace, pid, started, boot] = readFileSync(join(folder, ownerMark), 'utf8').split(' ');
    // Its maker is just writing it.
    if (!boot) return false;
    const isOfEarlierBoot = !identify(process.pid)?.endsWith(boot);
    // A process of another container may be alive, though it cannot be seen from here.
    return isOfEarlierBoot || (namespace === pidNamespace() && !isLiving([pid, started, boot].join(' ')));
  } catch {
    return false;
  }
}
