import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseJournals, render } from '../../dist/index.js';
import { journalsAsJson } from '../support/arbitraries.js';
import { needs } from '../support/needs.js';
import {
  burette,
  cli,
  expectError,
  fixture,
  inPhase,
  lines,
  path,
  read,
  root,
  run,
  script,
  write,
} from '../support/sandbox.js';
import { junitCases, outcomes } from '../support/xml.js';

const [failing, passing] = ['failing', 'passing'].map((name) => fixture(`beakerlib/${name}.xml`));

describe('convert', () => {
  test('reads stdin, and exits 0 whatever the verdict', () => {
    const { status, stdout } = burette(['convert', '-', '--to', 'junit'], { input: readFileSync(failing) });
    expect([status, outcomes(stdout)[0]]).toEqual([0, 'Setup: error']);
  });

  test('one unreadable input among many is an error case, and the others are converted', () => {
    write('bad.xml', 'junk');
    write('again.xml', readFileSync(passing));
    expectError(
      burette(['convert', passing, 'bad.xml', 'again.xml', '--to', 'junit', '-o', 'new/out.xml']),
      /bad.xml: not a journal/,
    );
    const found = junitCases(read('new/out.xml'));
    expect([...new Set(found.map(({ suite }) => suite))]).toEqual([
      '/demo/greet/Sanity/basic',
      'bad.xml',
      '/demo/greet/Sanity/basic #2',
    ]);
    expect(found.filter(({ outcome }) => outcome !== 'pass')).toMatchObject([
      { outcome: 'error', message: 'Could not be read: not a journal' },
    ]);
  });

  test('loses no file', () => {
    write('out', 'earlier');
    write('j.xml', readFileSync(passing));
    expectError(burette(['convert', 'absent', '--to', 'junit', '-o', 'out']), /absent/);
    expectError(burette(['convert', 'j.xml', '--to', 'junit', '-o', './j.xml']), /is one of the inputs/);
    expectError(burette(['convert', 'j.xml', '--to', 'junit', '-o', '.']), /directory/);
    expectError(burette(['convert', 'j.xml']), /--to FORMAT or --xslt FILE/);
    expect([read('out'), read('j.xml'), readdirSync(path()).sort()]).toEqual([
      'earlier',
      readFileSync(passing, 'utf8'),
      ['j.xml', 'out'],
    ]);
  });

  test('--per assert gives steady names, each log line once, and attachments from the workspace', () => {
    script(`rlJournalStart; rlPhaseStartSetup; rlFail a; rlPhaseEnd; rlPhaseStartTest; rlLog why; rlRun "ls /tmp/tmp.AbCdEf1234/x"; rlAssertEquals n 1 1; rlAssertEquals n 2 2
      rlFileSubmit test.sh; rlPhaseEnd; rlPhaseStartTest empty; rlPhaseEnd; rlPhaseStartTest open; rlPass b`);
    burette(['convert', 'journal', '--to', 'junit', '--per', 'assert', '-o', 'reports/out.xml']);
    const found = junitCases(read('reports/out.xml'));
    expect(found.map(({ name, outcome }) => `${name}: ${outcome}`)).toEqual([
      'Setup / a: error',
      "Test / Command 'ls <tmp>/x' (Expected 0): failure",
      'Test / n: pass',
      'Test / n #2: pass',
      'empty: pass',
      'open / b: pass',
      'open: error',
    ]);
    expect([found[1].out.includes('why'), lines(found[3].out).at(-1)]).toEqual([
      true,
      '[[ATTACHMENT|journal/test.sh]]',
    ]);
  });

  test.each(['', 'builtin'])('--xslt takes a name or a path, and merges many inputs (processor: %s)', (processor) => {
    const options = { env: { BURETTE_XSLT: processor } };
    const found = outcomes(
      burette(['convert', failing, fixture('beakerlib/killed'), '--xslt', 'xunit.xsl'], options).stdout,
    );
    expect([found[0], found.at(-1)]).toEqual([
      '/demo/greet/Sanity/basic / Setup: error',
      '/demo/greet/Sanity/basic #2 / (whole test): error',
    ]);
    write(
      't.xsl',
      `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:output method="text"/><xsl:template match="/">
      <xsl:for-each select="//metric"><xsl:sort select="@name"/><xsl:value-of select="concat(@name, '&lt;', @value, ' ')"/></xsl:for-each></xsl:template></xsl:stylesheet>`,
    );
    expect(burette(['convert', failing, '--xslt', 't.xsl'], options).stdout.trim()).toBe('rate<50 seconds<1.1');
    write('bad.xsl', '<xsl:stylesheet');
    expectError(burette(['convert', failing, '--xslt', 'bad.xsl'], options), /bad.xsl: the template failed/);
  });

  needs('script')('shows progress on a terminal, and only there', () => {
    for (let index = 0; index < 30; index++) write(`r/${index}.xml`, readFileSync(passing));
    expect(
      run(['script', '-qec', `stty cols 80 rows 24; ${cli} convert r --to tap -o out`, '/dev/null']).stdout,
    ).toMatch(/Reading journals: \d+\/30/);
    expect(burette(['convert', 'r', '--to', 'tap', '-o', 'out']).stderr).toBe('');
  });
});

needs('prove')('prove reads any TAP, and finds the failures of JUnit', () => {
  const journals = fc.sample(journalsAsJson, 60).flatMap((json) => parseJournals(json));
  inPhase('rlFail "a # TODO b"; rlFail "$(printf "%9000s" x)"; rlFail "$(printf "x\\n...\\nok 9\\n\\n   y")"', {
    env: { TEST: 'a # TODO' },
  });
  journals.push(...parseJournals(readFileSync(path('journal/journal.records'))));
  for (const per of ['phase', 'assert']) {
    write('out.tap', render(journals, 'tap', { per }));
    const cases = junitCases(render(journals, 'junit', { per }));
    const { stdout } = run(['prove', '-e', 'cat', 'out.tap']);
    expect(stdout).not.toContain('Parse errors');
    expect(stdout).toContain(
      `Tests: ${cases.length} Failed: ${cases.filter(({ outcome }) => /failure|error/.test(outcome)).length})`,
    );
  }
});

describe('print', () => {
  const body =
    '\nrlLog hint; rlAssertExists /absent\nrlRun -s "echo boom; false"; rlPhaseStartTest inner; rlPass deep; rlPhaseEnd; rlPass fine';

  test('--failures shows only those, with their context', () => {
    inPhase(body);
    expect(burette(['print', 'journal', '--failures']).stdout).toBe(`FAIL unknown: Test
  x File /absent should exist
      at test.sh:2
      logged before:
        | hint
  x Command 'echo boom; false' (Expected 0, got 1)
      at test.sh:3
      command: echo boom; false
      output:
        | boom

OVERALL RESULT: FAIL (unknown)
`);
  });

  test("--phase gives one phase's own log", () => {
    inPhase(body);
    const shown = (name) => burette(['print', 'journal', '--phase', name]).stdout.match(/deep|fine/g);
    expect([shown('Test'), shown('inner'), shown('Test / inner')]).toEqual([['fine'], ['deep'], ['deep']]);
    expectError(
      burette(['print', 'journal', '--phase', 'nope']),
      /journal: no phase 'nope'; there are 'Test', 'Test \/ inner'/,
    );
  });

  test('several inputs end in a table', () => {
    expect(
      lines(burette(['print', passing, failing]).stdout)
        .slice(-4)
        .map((line) => line.split(/ +/).join(' ')),
    ).toEqual([
      'PASS 5/5 7/7 1s /demo/greet/Sanity/basic',
      'FAIL 3/5 5/8 1s /demo/greet/Sanity/basic',
      '',
      '2 tests: 1 failed, 1 passed',
    ]);
  });

  test('| head is no error, and a full disk is one', () => {
    inPhase('for i in {1..5000}; do rlPass $i; done');
    expect(run(['bash', '-c', `set -o pipefail; ${cli} print journal | head -n 1`])).toMatchObject({
      status: 0,
      stderr: '',
    });
    expectError(run(['bash', '-c', `${cli} print journal >/dev/full`]), /standard output: no space left/);
  });

  needs('script')('has colour on a terminal, unless NO_COLOR is set', () => {
    const shown = (env) =>
      run(['script', '-qec', `${cli} print ${failing}`, '/dev/null'], { env }).stdout.includes('\x1b[1;31m');
    expect([shown({}), shown({ NO_COLOR: '1' }), burette(['print', failing]).stdout.includes('\x1b')]).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe('compare', () => {
  const compare = (oldBody, newBody) => {
    for (const [name, body] of Object.entries({ old: oldBody, new: newBody }))
      inPhase(body, { env: { BEAKERLIB_DIR: path(name) } });
    const { status, stdout } = burette(['compare', 'old', 'new', '--json']);
    const { metrics, version, regression, ...lists } = JSON.parse(stdout);
    expect([version, regression]).toEqual([1, status === 1]);
    const named = Object.entries(lists)
      .filter(([, list]) => list.length)
      .map(([name, list]) => [name, list.map(({ message }) => message)]);
    return {
      status,
      ...Object.fromEntries(named),
      ...(metrics.length && { metrics: metrics.map(({ result }) => result) }),
    };
  };

  test('lists what newly fails, was fixed, appeared and vanished', () => {
    expect(
      compare(
        'rlRun true 0 "in /tmp/tmp.AAAAAAAAA1/x"; rlAssertEquals v 1 2; rlPass gone; rlFail same',
        'rlRun false 0 "in /tmp/tmp.BBBBBBBBB2/x"; rlAssertEquals v 2 2; rlPass new; rlFail same',
      ),
    ).toEqual({
      status: 1,
      newlyFailing: ['in /tmp/tmp.BBBBBBBBB2/x (Expected 0, got 1)'],
      fixed: ["v (Assert: '2' should equal '2')"],
      appeared: ['new'],
      vanished: ['gone'],
      stillFailing: ['same'],
    });
  });

  test.each([
    [
      'the same failure',
      'rlRun -s "echo a"; rlAssertGrep b $rlRun_LOG',
      'rlRun -s "echo a"; rlAssertGrep b $rlRun_LOG',
      0,
    ],
    ['a new assert that fails', 'rlPass a', 'rlPass a; rlFail b', 1],
    ['the second of two namesakes failing', 'rlPass a; rlPass a', 'rlPass a; rlFail a', 1],
    ['a run that was killed', 'rlPass a; rlPass b', 'rlPass a; kill -KILL $$', 1],
  ])('%s', (_, oldBody, newBody, status) => {
    expect(compare(oldBody, newBody).status).toBe(status);
  });

  test('judges metrics by their tolerance', () => {
    const rows = [
      ['Low', 1, 1],
      ['Low', 1, 1.2],
      ['Low', 1, 1.21],
      ['High', 100, 101],
      ['High', 100, 80],
      ['High', 100, 79],
      ['Low', -10, -9],
      ['Low', 0, 1],
    ];
    const body = (column) => rows.map((row, index) => `rlLogMetric${row[0]} m${index} ${row[column]}`).join('; ');
    expect(compare(body(1), body(2))).toEqual({
      status: 1,
      metrics: ['PASS', 'WARN', 'FAIL', 'PASS', 'WARN', 'FAIL', 'WARN', 'FAIL'],
    });
  });

  test('is also beakerlib-journalcmp, with text', () => {
    const journalcmp = (...args) => run([`${root}/bin/beakerlib-journalcmp.js`, ...args]);
    expect(journalcmp(passing, failing)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('FAIL  rate: 100 -> 50 (-50%'),
    });
    expect(journalcmp(failing, passing)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('No regression: 0 newly failing, 2 fixed'),
    });
    expectError(journalcmp(passing, 'absent'), /absent: no such file/);
  });
});

test.each(['/dev/stdout', '/dev/fd/1', '/proc/self/fd/1', 'link'])(
  '-o %s adds to the file behind the descriptor',
  (target) => {
    inPhase('rlPass a');
    const command = `ln -s /dev/stdout link; { echo earlier; ${cli} convert journal --to tap -o ${target}; echo later; } >log`;
    run(['bash', '-c', command]);
    expect(read('log')).toMatch(/^earlier\nTAP version.*\nok 1.*later\n$/s);
  },
);
