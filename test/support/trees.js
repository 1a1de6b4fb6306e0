// fmf trees, and git repositories of them.
import { burette, path, run, write, writeAll } from './sandbox.js';

export function tree(files, folder = '.') {
  for (const [name, text] of Object.entries({ '.fmf/version': '1\n', ...files })) write(`${folder}/${name}`, text);
}

export const listed = (...args) => JSON.parse(burette(['list', '--json', ...args]).stdout);
export const namesListed = (...args) => listed(...args).map(({ name }) => name);

export function git(folder, ...args) {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid'];
  return run(['git', '-C', path(folder), ...identity, ...args]).stdout.trim();
}

/** Commits the files to the repository .origin/NAME, which no search enters, and gives the commit. */
export function commit(name, files) {
  const folder = `.origin/${name}`;
  tree(files, folder);
  git(folder, 'init', '-q');
  git(folder, 'add', '-A');
  git(folder, 'commit', '-qm', 'Change');
  return git(folder, 'rev-parse', 'HEAD');
}

export const urlOf = (name) => `file://${path('.origin', name)}`;

/** A stand-in for apt-get, as there is no repository to install from. It has every package but those called absent. */
export function fakeInstaller() {
  writeAll({
    '.bin/apt-get': `#!/bin/bash
[[ $1 == install ]] || exit 0
echo "\${*:4}" >>${path('installed')}
[[ $* != *absent* ]] || exit 100
for name in "\${@:4}"; do cp /bin/true "${path('.bin')}/$name"; done\n`,
    '.bin/sudo': '#!/bin/bash\nshift\nexec env "$@"\n',
  });
  return { env: { PATH: `${path('.bin')}:${process.env.PATH}` } };
}
