// Temporary folders that name the process which made them, so that a later run can tell those that a killed one left.
import { lstatSync, mkdtempSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir, uptime } from 'node:os';
import { join, resolve } from 'node:path';
import { bootId, identify, isLiving } from './processes.js';

export type FolderKind = 'pipes' | 'ssh' | 'plan' | 'machines';

const ownName = /^burette-(pipes|ssh|plan|machines)-\w{6}$/;
/** The file in each that names its maker. */
export const ownerMark = '.burette-owner';

interface Owner {
  readonly hostname: string;
  readonly boot: string;
  readonly pidNamespace: string;
  readonly process: string;
}

function thisOwner(): Owner {
  return {
    hostname: hostname(),
    boot: bootId(),
    pidNamespace: readlinkSync('/proc/self/ns/pid'),
    process: identify(process.pid) ?? '',
  };
}

export function makeOwnedFolder(parent: string, kind: FolderKind): string {
  const folder = mkdtempSync(resolve(parent, `burette-${kind}-`));
  writeFileSync(join(folder, ownerMark), JSON.stringify(thisOwner()));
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
    const mark = join(folder, ownerMark);
    const owner = JSON.parse(readFileSync(mark, 'utf8')) as Owner;
    return hasEnded(owner, lstatSync(mark).mtimeMs);
  } catch {
    // Its maker may just be writing the mark.
    return false;
  }
}

/** Containers and other machines may share the folder. Their processes cannot be seen from here, so they count as alive. */
function hasEnded(owner: Owner, markedAt: number): boolean {
  const here = thisOwner();
  if (owner.boot === here.boot) return owner.pidNamespace === here.pidNamespace && !isLiving(owner.process);
  const bootedAt = Date.now() - uptime() * 1000;
  return owner.hostname === here.hostname && markedAt < bootedAt;
}
