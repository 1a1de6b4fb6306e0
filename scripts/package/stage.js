// The files of a system package, as they will lie under /usr.
import * as fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { publicFiles } from '../../dist/paths.js';

const readJson = (path) => JSON.parse(fs.readFileSync(path, 'utf8'));
export const manifest = readJson('package.json');

export function stage(root) {
  const home = join(root, 'usr/share/burette');
  for (const name of ['bin', 'dist', 'shell', 'xslt', 'python', 'package.json', ...dependencyFolders()]) {
    fs.cpSync(name, join(home, name), { recursive: true, filter: isNeeded });
  }
  for (const [name, file] of Object.entries(manifest.bin)) link(join(home, file), join(root, 'usr/bin', name));
  for (const file of publicFiles) link(join(home, 'shell', file), join(root, 'usr/share/beakerlib', file));
  fs.mkdirSync(join(root, 'usr/share/beakerlib/plugins'));

  const documents = join(root, 'usr/share/doc/burette');
  for (const name of ['README.md', 'docs', 'examples'])
    fs.cpSync(name, join(documents, name), { recursive: true, filter: isNeeded });
  fs.copyFileSync('LICENSE', join(documents, 'copyright'));
  fs.mkdirSync(join(root, 'usr/share/man/man7'), { recursive: true });
  fs.writeFileSync(join(root, 'usr/share/man/man7/burette.7.gz'), gzipSync(fs.readFileSync(manifest.man)));
  setModes(root);
}

/** What `npm install --omit=dev` would install. */
function dependencyFolders() {
  const packages = Object.entries(readJson('package-lock.json').packages);
  return packages
    .filter(([folder, { dev }]) => folder !== '' && !dev && fs.existsSync(folder))
    .map(([folder]) => folder);
}

const isNeeded = (path) => !/\.(?:map|d\.[cm]?ts)$|\/(?:__pycache__|\.bin)$/.test(path);

/** Relative, so that the package works under any root. */
function link(target, path) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.symlinkSync(relative(dirname(path), target), path);
}

/** Whatever the umask of the checkout was. */
function setModes(path) {
  const stats = fs.lstatSync(path);
  if (stats.isSymbolicLink()) return;
  fs.chmodSync(path, stats.isDirectory() || stats.mode & 0o100 ? 0o755 : 0o644);
  if (stats.isDirectory()) for (const name of fs.readdirSync(path)) setModes(join(path, name));
}
