// Libraries from git. Every repository here is a local one.
import { readdirSync, rmSync, symlinkSync } from 'node:fs';
import { libraryTest, resultOf, verdicts } from '../support/journal.js';
import { needs } from '../support/needs.js';
import { boot, remotely, withHosts } from '../support/remote.js';
import { burette, cli, exists, lines, path, read, start } from '../support/sandbox.js';
import { commit, fakeInstaller, git, tree, urlOf } from '../support/trees.js';

const withGit = needs('git');
const library = (prefix, word) =>
  `# library-prefix = ${prefix}\n${prefix}() { echo ${word}; }\n${prefix}LibraryLoaded() { :; }`;
const testOf = (require, check) => ({
  't/main.fmf': `framework: beakerlib\ntest: ./test.sh\nrequire: ${JSON.stringify(require)}`,
  't/test.sh': libraryTest(`rlRun 'rlImport --all'; rlRun '${check}'`),
});
const problem = () => resultOf('/t').problem.message;
const origins = () => resultOf('/t').facts.flatMap(({ name, value }) => (name === 'library' ? value : []));

needs('git', 'debian')('libraries come with theirs and with their packages, and only when that is allowed', () => {
  const { env } = fakeInstaller();
  const options = { env: { ...env, BURETTE_LIBRARY_URL: urlOf(''), XDG_CACHE_HOME: path('.store') } };
  const inner = commit('base', {
    'main.fmf': 'require: [tool, library(web/http)]',
    'deep/main.fmf': '',
    'deep/lib.sh': library('deep', 'inner'),
  });
  const outer = commit('web', {
    'http/main.fmf': `require: {url: "${urlOf('base')}", name: /deep}`,
    'http/lib.sh': library('http', '$(deep)'),
  });
  tree(testOf(['library(web/http)'], 'tool && [[ $(http) == inner ]]'));

  expect([burette(['run'], options).status, exists('.store')]).toEqual([2, false]);
  expect(problem()).toContain('not installed: library(web/http) (--fetch or --install');
  burette(['run', '--fetch'], options);
  expect(problem()).toContain('not installed: tool (--install');
  expect([burette(['run', '--install'], options).status, lines(read('installed'))]).toEqual([0, ['tool']]);
  rmSync(path('.origin'), { recursive: true });
  expect(burette(['run'], options).status).toBe(0);
  expect(origins()).toEqual([`web/http ${urlOf('web')} ${outer}`, `base/deep ${urlOf('base')} ${inner}`]);
  expect(readdirSync(path('t'))).toEqual(['main.fmf', 'test.sh']);
});

withGit('a ref is a branch, a tag or a commit, and --fetch follows a branch', () => {
  const first = commit('kit.git', { 'sub/.fmf/version': '1', 'sub/a/lib.sh': library('a', 'first') });
  git('.origin/kit.git', 'tag', '-a', '-m', 'One', 'v1');
  git('.origin/kit.git', 'checkout', '-qb', 'next');
  const says = (ref, word, ...flags) => {
    tree(
      testOf({ url: urlOf('kit.git'), ref, path: 'sub', name: '/a' }, `rlImport kit/sub/a && [[ $(a) == ${word} ]]`),
    );
    return burette(['run', ...flags]).status;
  };
  expect(says('next', 'first', '--fetch')).toBe(0);
  commit('kit.git', { 'sub/a/lib.sh': library('a', 'second') });
  expect([says('next', 'first'), says('next', 'second', '--fetch')]).toEqual([0, 0]);
  expect([says('v1', 'first', '--fetch'), says(first, 'first', '--fetch')]).toEqual([0, 0]);
  expect([says('absent', 'first', '--fetch'), problem()]).toEqual([2, expect.stringContaining('no such branch')]);
});

test("a library may lie in a local tree, or in the tests' own", () => {
  tree({ '.kit/a/lib.sh': library('a', 'local'), 'shared/b/lib.sh': library('b', 'own') });
  tree(
    testOf(
      [
        { path: '.kit', nick: 'kit', name: '/a' },
        { nick: 'own', name: '/shared/b' },
      ],
      '[[ $(a; b) == local?own ]]',
    ),
  );
  expect(burette(['run']).status).toBe(0);
});

withGit.each([
  [{ url: '--upload-pack=touch marker' }, /is not the url of a repository/],
  [{ ref: '--output=marker' }, /is not a branch/],
  [{ name: '/../..' }, /leads out of its repository/],
  [{ name: '/link' }, /leads out of its repository/],
  [{ path: '../..' }, /leads out of its repository/],
  [{ nick: '../../marker' }, /leads out of the folder of libraries/],
  [{ name: '/absent' }, /has no folder \/absent/],
  [{ url: './absent' }, /cannot fetch/],
  [{ type: 'file', pattern: '/no-such-file' }, /no file matches/],
])('the requirement %j is an error of its test', (fields, message) => {
  commit('kit', { 'lib.sh': library('a', 'a') });
  symlinkSync(path(), path('.origin/kit/link'));
  commit('kit', {});
  tree({ ...testOf({ url: urlOf('kit'), ...fields }, 'true'), 'other.fmf': 'test: "true"' });
  burette(['run', '--fetch']);
  expect([verdicts(), exists('marker')]).toEqual([{ '/other': 'PASS', '/t': 'ERROR' }, false]);
  expect(problem()).toMatch(message);
});

withGit('runs at the same time share one cache', async () => {
  const id = commit('kit', { 'lib.sh': library('a', 'a') });
  tree(testOf({ url: urlOf('kit') }, 'a'));
  const jobs = [1, 2, 3, 4].map((number) =>
    start([process.execPath, cli, 'run', '--fetch', '--results', `.out${number}`]),
  );
  expect(await Promise.all(jobs.map(({ exited }) => exited))).toEqual([0, 0, 0, 0]);
  const cache = path('.cache/burette/git-v1');
  expect([readdirSync(cache), readdirSync(`${cache}/commits`)]).toEqual([['commits', 'refs'], [id]]);
});

withHosts('git')('libraries are copied to a remote host, whose context adjusts the test', async () => {
  await boot('sut');
  commit('kit', { 'lib.sh': library('a', 'a') });
  const files = testOf({ url: urlOf('kit') }, '[[ $aLibraryDir == /var/tmp/burette-* && $ADJUSTED ]]');
  tree(
    { ...files, 'main.fmf': 'adjust: {when: distro is defined and arch is defined, environment: {ADJUSTED: 1}}' },
    'suite',
  );
  expect(remotely('suite', '--host', 'sut', '--fetch').status).toBe(0);
});
