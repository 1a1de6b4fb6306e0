// Rootless podman, as the user nobody with a store of its own. The benchmark uses it too, so nothing here depends on jest.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

// In a mount namespace of its own, nobody gets ids to map, a tun device, and a way to Burette wherever that lies.
// In a process namespace of its own, all that podman starts ends with it.
const setup = `set -e
mount --bind "$1/ids" /etc/subuid; mount --bind "$1/ids" /etc/subgid
mount -t tmpfs -o mode=755 tun /dev/net; mknod -m 666 /dev/net/tun c 10 200
mount --bind "$2" "$1/burette"; mount --bind "$3" "$1/bin/node"
mount --make-rshared /
echo ready; read -r _`;

export async function rootlessPodman() {
  const home = mkdtempSync('/tmp/burette-podman-');
  chmodSync(home, 0o755);
  for (const name of ['run', 'burette', 'bin', '.config/containers']) mkdirSync(join(home, name), { recursive: true });
  const files = {
    ids: 'nobody:200000:65536\n',
    'bin/node': '',
    '.config/containers/containers.conf': '[engine]\nruntime="runc"\ncgroup_manager="cgroupfs"\nevents_logger="none"\n',
    '.config/containers/storage.conf': '[storage]\ndriver="overlay"\n',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(home, name), text);
  execFileSync('chown', ['-R', '65534:65534', home, join(home, 'run')]);
  execFileSync('chown', ['0:0', join(home, 'ids')]);

  const namespaces = ['--mount', '--pid', '--fork', '--mount-proc', '--kill-child'];
  const holder = spawn('unshare', [...namespaces, 'bash', '-c', setup, 'setup', home, root, process.execPath], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(holder, 'exit');
  await Promise.race([once(holder.stdout, 'data'), exited]);
  const first = readFileSync(`/proc/${holder.pid}/task/${holder.pid}/children`, 'utf8').trim();

  /** The words that run a command as that user, in the folder `cwd`. */
  const prefix = (cwd) => [
    ...['nsenter', `--target=${first}`, '--mount', '--pid', '--setuid=65534', '--setgid=65534'],
    ...['env', `--chdir=${cwd}`, `HOME=${home}`, `XDG_RUNTIME_DIR=${home}/run`, `PATH=${home}/bin:/usr/bin:/usr/sbin`],
  ];
  return {
    home,
    prefix,
    burette: ['node', join(home, 'burette/bin/burette.js')],
    close: async () => {
      holder.stdin.end();
      await exited;
      execFileSync('rm', ['-rf', home]);
    },
  };
}
