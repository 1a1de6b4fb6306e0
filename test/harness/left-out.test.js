// No test vanishes: each one runs, is reported as broken, or is left out for a reason that `list --explain` gives.
import { symlinkSync } from 'node:fs';
import { control, resultOf, suite, verdicts } from '../support/journal.js';
import { needs } from '../support/needs.js';
import { burette, path, write, writeAll } from '../support/sandbox.js';

const python = needs('python3');
const playbook = (name) => `- hosts: localhost\n  roles:\n  - {role: standard-test-basic, tests: [${name}]}\n`;

function ran(...args) {
  burette(['run', ...args]);
  return verdicts();
}

function leftOut(...args) {
  const rows = JSON.parse(burette(['list', '--explain', '--json', ...args]).stdout);
  return Object.fromEntries(rows.filter((row) => row.leftOut).map((row) => [row.source, row.leftOut]));
}

test("a folder called debian is searched, unless it is Debian's packaging", () => {
  suite({ debian: 'false', fedora: ':' });
  writeAll({ 'debian/control': 'Source: demo\n', 'debian/tests/test.sh': 'false' });
  expect([leftOut(), ran()]).toEqual([
    { debian: "It is Debian's packaging folder" },
    { debian: 'FAIL', fedora: 'PASS' },
  ]);
});

test('a dangling link is a broken test, unless it is data', () => {
  suite({ good: ':' });
  write('tests/script/PURPOSE', '');
  for (const name of ['tests/folder', 'tests/script/test.sh', 'tests/good/data', 'tests/notes.txt'])
    symlinkSync('absent', path(name));
  expect(Object.keys(leftOut())).toEqual(['tests/good/data', 'tests/notes.txt']);
  expect(ran()).toEqual({ folder: 'ERROR', good: 'PASS', script: 'ERROR' });
  expect(resultOf('folder').problem.message).toBe('tests/folder: it is a link to absent, which does not exist');
});

test('a nested fmf root is no child, and a child with a folder keeps the children that its parent gave it', () => {
  writeAll({
    '.fmf/version': '1',
    'main.fmf': '/both:\n  /inner: {test: "false"}\n/far/down: {test: "false"}',
    'both/main.fmf': 'summary: x',
    'far/down/main.fmf': 'summary: x',
    'outer/main.fmf': 'test: "false"',
    'outer/fixture/.fmf/version': '1',
    'outer/fixture/main.fmf': 'summary: sample data',
    'branch/main.fmf': 'test: "false"\n/: {select: true}\n/leaf: {}',
  });
  expect(Object.keys(ran()).sort()).toEqual(['/both/inner', '/branch', '/branch/leaf', '/far/down', '/outer']);
  expect(leftOut()['outer/fixture']).toBe('It has a .fmf of its own, so it is another tree');
});

python('one kind of definition does not hide another, unless both run the same script', () => {
  writeAll({
    'tests/tests.yml': playbook('listed'),
    'tests/listed/runtest.sh': ':',
    'tests/listed/main.fmf': 'test: ./runtest.sh',
    'tests/unlisted/test.sh': 'false',
    'tests/described/main.fmf': 'test: "false"',
    'tests/both/control': control('both'),
    'tests/both/test.sh': ':',
    'tests/both/extra.fmf': 'test: "false"',
    'tests/both/loose.sh': 'false',
    'tests/package/nodes': '',
    'tests/package/bin/step': '#!/bin/sh\n',
    'tests/package/bin/forgotten.sh': 'false',
    'tests/package/deep/main.fmf': 'test: "false"',
  });
  expect(leftOut()).toEqual({
    'tests/both/loose.sh': expect.stringContaining('No definition names it'),
    'tests/listed/main.fmf': 'tests/tests.yml runs the same script',
    'tests/package/bin/forgotten.sh': expect.stringContaining('not executable'),
    'tests/unlisted/test.sh': expect.stringContaining('The playbook tests/tests.yml chooses'),
  });
  expect(ran()).toEqual({
    'tests/listed': 'PASS',
    both: 'PASS',
    'both/extra': 'FAIL',
    described: 'FAIL',
    'package/step': 'PASS',
    'package/deep': 'FAIL',
  });
});

python('a value that is no boolean is an error of its test', () => {
  write(
    'tests/main.fmf',
    ['/a: {test: "true", enabled: ture}', '/b: {test: "true", manual: [no]}', '/c: {test: "true", enabled: No}'].join(
      '\n',
    ),
  );
  suite({ d: [':', "IGNORE_FAILURE = 'perhaps'"] });
  expect(Object.values(ran())).toEqual(['ERROR', 'ERROR', 'SKIP', 'ERROR']);
  expect(resultOf('d').problem.message).toBe(
    "tests/d/control: its 'IGNORE_FAILURE' must be true or false, not 'perhaps'",
  );
});

python.each(['probe.sh', 'runtest.sh'])('the helper %s does not run in place of an Autotest class', (helper) => {
  writeAll({
    'tests/probe/control': control('probe'),
    'tests/probe/probe.py': 'from autotest.client import test\nclass probe(test.test, Mixin):\n    pass\n',
    [`tests/probe/${helper}`]: ':',
  });
  expect(ran()).toEqual({ probe: 'ERROR' });
});

test('a path that holds no test is an error beside those that do', () => {
  suite({ a: ':' });
  write('tests/empty/check.sh', 'false');
  expect([burette(['run', 'tests/a', 'tests/empty']).status, verdicts()]).toEqual([
    2,
    { a: 'PASS', 'tests/empty': 'ERROR' },
  ]);
  const { status, stdout } = burette(['list', '--explain', 'tests/empty']);
  expect([status, stdout]).toEqual([
    2,
    expect.stringMatching(/Left out:\n {2}tests\/empty\/check.sh: No definition names it/),
  ]);
});

test('hidden folders, second scripts, stray playbooks and unselected tests are explained', () => {
  suite({ a: ':', b: ':', '.hidden': ':' });
  writeAll({ 'tests/a/runtest.sh': ':', 'other/tests.yml': playbook('x') });
  expect(Object.keys(leftOut('--filter', 'a'))).toEqual([
    'other/tests.yml',
    'tests/.hidden',
    'tests/a/test.sh',
    'tests/b/test.sh',
  ]);
});
