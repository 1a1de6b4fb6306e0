// Images that mmdebstrap makes from this machine's Debian archive. The benchmark uses them too.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const ownSources = ['/etc/apt/sources.list.d/debian.sources', '/etc/apt/sources.list'].filter(existsSync).slice(0, 1);

/** Writes a root file system to a folder, or to a file that ends in .tar. */
export function bootstrap(target, ...options) {
  const [, release] = /^VERSION_CODENAME=(\w+)/m.exec(readFileSync('/etc/os-release', 'utf8'));
  const small = ['man', 'doc', 'info', 'locale'].map((name) => `--dpkgopt=path-exclude=/usr/share/${name}/*`);
  execFileSync('unshare', ['--mount', 'mmdebstrap', '--quiet', ...small, ...options, release, target, ...ownSources], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, TMPDIR: '/tmp' },
  });
}
