import { readdirSync, readFileSync } from 'node:fs';

function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'latin1');
  } catch {
    return '';
  }
}

/** The fields of /proc/PID/stat after the command's name. None for a process that has ended. */
function statusOf(pid: number): string[] | undefined {
  const text = readProc(`${pid}/stat`);
  const fields = text.slice(text.lastIndexOf(') ') + 2).split(' ');
  return text && fields[0] !== 'Z' ? fields : undefined;
}

/** Words that name a living process and no other, even across a reboot. */
export function identify(pid: number): string | undefined {
  const status = statusOf(pid);
  return status && `${pid} ${status[19] ?? ''} ${readProc('sys/kernel/random/boot_id').trim()}`;
}

export function isLiving(identity: string): boolean {
  return identify(parseInt(identity)) === identity;
}

export function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch {
    // It has ended by itself.
  }
}

/**
 * The living processes that came from `leader`: those in its session or group, their descendants, and any that has
 * `mark` (as NAME=VALUE) in its environment, which is how a daemon that left the session is found.
 */
export function processTree(leader: number, mark?: string): number[] {
  const children = new Map<number, number[]>();
  const found = new Set<number>();
  for (const pid of readdirSync('/proc').map(Number).filter(Boolean)) {
    const [, parent, group, session] = statusOf(pid)?.map(Number) ?? [];
    if (parent === undefined) continue;
    children.set(parent, [...(children.get(parent) ?? []), pid]);
    if (group === leader || session === leader || (mark && readProc(`${pid}/environ`).split('\0').includes(mark)))
      found.add(pid);
  }
  for (const pid of found) for (const child of children.get(pid) ?? []) found.add(child);
  return [...found];
}

/** Kills the processes that are still in one of these sessions, and have a variable that starts with `mark`. */
export function killSessions(sessions: ReadonlySet<number>, mark: string): void {
  for (const pid of readdirSync('/proc').map(Number).filter(Boolean)) {
    if (sessions.has(Number(statusOf(pid)?.[3])) && readProc(`${pid}/environ`).includes(mark)) signal(pid, 'SIGKILL');
  }
}

/** Kills a whole tree. It is frozen first, so that nothing in it can fork away or react to the death of a child. */
export function killTree(leader: number, mark?: string): void {
  const frozen = new Set<number>();
  for (let round = 0; round < 100; round++) {
    const fresh = processTree(leader, mark).filter((pid) => !frozen.has(pid));
    if (fresh.length === 0) break;
    for (const pid of fresh) {
      signal(pid, 'SIGSTOP');
      frozen.add(pid);
    }
  }
  for (const pid of frozen) signal(pid, 'SIGKILL');
}
