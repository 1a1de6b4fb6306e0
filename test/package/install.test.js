// The package as a user gets it. These tests need the npm registry.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { path, read, root, run, write } from '../support/sandbox.js';
import { junitCases } from '../support/xml.js';

const options = (cwd) => ({ cwd, env: { ...process.env, NODE_ENV: '' }, timeout: 600_000 });

function succeed(command, cwd = '.') {
  const { status, stdout, stderr } = run(command, options(cwd));
  if (status !== 0) throw new Error(`${command.join(' ')}: ${stdout}${stderr}`);
  return stdout;
}

/** A repository with the files of the working tree, and nothing installed. */
function freshClone() {
  const files = succeed(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'], root)
    .split('\0')
    .filter(Boolean);
  for (const file of files) cpSync(`${root}/${file}`, path('clone', file));
  succeed(
    [
      'sh',
      '-c',
      'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm all',
    ],
    'clone',
  );
}

const readmeBlocks = [...readFileSync(`${root}/README.md`, 'utf8').matchAll(/^```bash\n(.*?)^```/gms)].map(
  ([, text]) => text,
);

/** Installs the package into a prefix, and takes the README's test to JUnit with the README's commands. */
function installAndUse(source) {
  write('user/package.json', '{"type":"module"}');
  succeed(['npm', 'install', source], 'user');
  write(
    'user/test.sh',
    readmeBlocks.find((text) => text.includes('rlJournalStart')),
  );
  succeed(
    ['bash', '-ec', `PATH=$PWD/node_modules/.bin:$PATH\n${readmeBlocks.find((text) => text.includes('--to junit'))}`],
    'user',
  );
  expect(junitCases(read('user/junit.xml')).map(({ outcome }) => outcome)).toEqual(['pass']);
  expect(read('user/journal/journal.xml')).toContain('result="PASS"');
  const api = "import { readJournal, verdictOf } from 'burette'; console.log(verdictOf(readJournal('journal')))";
  expect(succeed(['node', '--input-type=module', '-e', api], 'user')).toBe('PASS\n');
}

test('npm start works in a fresh clone, and its tarball installs', () => {
  freshClone();
  expect(succeed(['npm', 'start'], 'clone')).toContain('PASS');
  expect(new Set(junitCases(read('clone/results/junit.xml')).map(({ outcome }) => outcome))).toEqual(new Set(['pass']));
  succeed(['npm', 'pack'], 'clone');
  installAndUse(
    path(
      'clone',
      readdirSync(path('clone')).find((name) => name.endsWith('.tgz')),
    ),
  );
}, 900_000);

test('a git URL installs', () => {
  freshClone();
  installAndUse(`git+file://${path('clone')}`);
}, 900_000);
