// Copies to and from a host, as tar streams over the shared connection.
import { spawn } from 'node:child_process';
import { outputOf } from '../child.js';
import { quote, type Ssh } from './ssh.js';

/** Copies `paths`, which are relative to `from`, into the directory `to` on the host. */
export async function upload(
  ssh: Ssh,
  from: string,
  paths: readonly string[],
  to: string,
  { before = ':', mayAsk = false } = {},
): Promise<void> {
  const exclusions = [
    '--exclude=.git',
    '--exclude=node_modules',
    '--exclude-tag-all=.burette-results',
    '--exclude=.burette-watch',
  ];
  const packer = spawn('tar', ['-c', '-f', '-', ...exclusions, '-C', from, '--', ...paths], { detached: true });
  const unpacker = ssh.spawn(
    `${before} && mkdir -p ${quote(to)} && tar -x -p --no-same-owner --warning=no-timestamp -f - -C ${quote(to)}`,
    { mayAsk },
  );
  const complaints = { text: '' };
  packer.stderr.on('data', (text: Buffer) => (complaints.text += text.toString()));
  packer.on('error', () => unpacker.stdin.end());
  packer.stdout.pipe(unpacker.stdin);
  const packed = new Promise<number | null>((resolve) => packer.on('close', resolve));
  await outputOf(unpacker).catch((error: unknown) => {
    packer.kill();
    packer.stdout.destroy();
    throw error;
  });
  // 1 means that a file changed while it was read.
  if (((await packed) ?? 2) > 1) throw new Error(complaints.text.split('\n')[0]);
}

// The harness writes the first of these itself. The rest would make `burette restore` or a cleanup act on this machine.
// shell/core/submit.sh gives no submitted file such a name.
const notFetched = /^(?:output\.txt|metrics\.json|\.running|\.burette-results|cleanup\.sh|backup[^/]*)(?:\/|$)/;

/** Whether an entry of a host's archive may be unpacked: only a plain file or folder, and only below the directory. */
export function isSafeEntry(path: string, type: string): boolean {
  const parts = path.split('/').filter((part) => part !== '.' && part !== '');
  return (
    (type === 'File' || type === 'Directory') &&
    parts.length > 0 &&
    !path.startsWith('/') &&
    !parts.includes('..') &&
    !notFetched.test(parts.join('/'))
  );
}

/**
 * A fetched file gains no permission for others, and is not executable. Its group here is another one, which gets no
 * more than everyone had. The harness must be able to read it, and to write in a folder.
 */
function fetchedMode(mode: number, type: string): number {
  const forEveryone = mode & 0o005;
  const narrowed = (mode & 0o700) | (mode & (forEveryone << 3)) | forEveryone;
  return type === 'Directory' ? narrowed | 0o700 : (narrowed & 0o666) | 0o400;
}

/** Copies a test's results from the host. Nothing that the host sends is trusted. */
export async function download(ssh: Ssh, from: string, to: string): Promise<void> {
  const { extract } = await import('tar');
  // The logs of the journals that the test keeps in other directories come too.
  const follow =
    'for place in elsewhere/*/place; do [[ ! -f $place ]] || cp -- "$(tail -n +2 "$place")/journal.records" "${place%/*}/latest"; done 2>/dev/null';
  const child = ssh.spawn(
    `cd ${quote(from)} && { ${follow}; tar -c -f - --hard-dereference --exclude='./backup*' .; (($? < 2)); }`,
  );
  child.stdin.end();
  const ended = outputOf(child, { keep: false });
  const unpacker = extract({
    cwd: to,
    preserveOwner: false,
    filter: (path, entry) => {
      if ('type' in entry) entry.mode = fetchedMode(entry.mode ?? 0, entry.type);
      return 'type' in entry && isSafeEntry(path, entry.type);
    },
  });
  const unpacked = new Promise((resolve, reject) => unpacker.on('close', resolve).on('error', reject));
  child.stdout.pipe(unpacker);
  await Promise.all([ended, unpacked]);
}
