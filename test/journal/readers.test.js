import { readFileSync, truncateSync } from 'node:fs';
import fc from 'fast-check';
import { parseJournal, parseJournals, readJournal, readJournals, render, verdictOf } from '../../dist/index.js';
import { printable } from '../../dist/io/text.js';
import { TimeReader } from '../../dist/journal/time.js';
import { hostileText, journalsAsJson, word } from '../support/arbitraries.js';
import { entriesOf } from '../support/journal.js';
import { burette, expectError, fixture, root, run, script, write } from '../support/sandbox.js';
import { junitCases } from '../support/xml.js';

const sample = (name) => readFileSync(fixture(name), 'utf8');
const parse = (text) => parseJournal(Buffer.from(text));
const results = (journal) => entriesOf('phase', journal).map(({ name, result }) => `${name}: ${result}`);

const junitOutput = `noise
  ###junit testsuite time="2015-03-18T17:12:48.000" id="calc" text="Testing the "calculator" functions" host="sut" colour="red"
###junit testcase time="2015-03-18T17:12:48.686" text="addition"
Works! Got 8é.
####junit success time="2015-03-18T17:12:50.000"
+ echo '###junit failure'
###junit testcase text="arrays"
Ouch!
no newline###junit failure type="Segmentation failure"
###junit testcase id="only.id"
###junit skipped text="no GPU"
###junit testcase text="setup"
###junit error type="OSError" text="no disk"
###junit endsuite
`;

describe('files as people save them', () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const variants = {
    'a BOM': (text) => `\ufeff${text}`,
    'UTF-16LE': utf16,
    'UTF-16BE': (text) => utf16(text).swap16(),
    'UTF-16 with no BOM': (text) => Buffer.from(text, 'utf16le'),
    'Latin-1': (text) => Buffer.from(text, 'latin1'),
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    'blank lines first': (text) => `\n \n${text}`,
  };
  const originals = {
    xml: sample('beakerlib/failing.xml').replaceAll('ž', 'é'),
    meta: sample('beakerlib/killed/journal.meta'),
    records: sample('record-log-v1/journal.records').replace(/.*\t(piece|joined)\t.*\n/g, ''),
    json: sample('journals-v1.json').replaceAll('ž', 'é'),
    '###junit': junitOutput,
  };
  test.each(Object.keys(variants).flatMap((variant) => Object.keys(originals).map((format) => [format, variant])))(
    '%s with %s',
    (format, variant) => {
      expect(parse(variants[variant](originals[format]))).toEqual(parse(originals[format]));
    },
  );

  test('colour codes, raw or as references, and a declared code page', () => {
    const coloured = originals.xml
      .replace('>hello<', '>\x1b[1;32mhello\x1b[0m<')
      .replace('Second check', '&#27;[31mSecond&#x1B;[m check');
    expect(parse(coloured)).toEqual(parse(originals.xml));
    const latin2 = Buffer.from(originals.xml.replace('utf-8', 'ISO-8859-2').replace('é', '\xbe'), 'latin1');
    expect(parse(latin2)).toEqual(parse(sample('beakerlib/failing.xml')));
    expect(parse(junitOutput.replace('###junit skipped', '\x1b[33m###junit skipped'))).toEqual(parse(junitOutput));
  });
});

describe('journal.xml', () => {
  test('the format of 2010', () => {
    const journal = readJournal(fixture('beakerlib/old-format.xml'));
    expect([verdictOf(journal), journal.end - journal.start, entriesOf('metric', journal)[0].value]).toEqual([
      'PASS',
      5000,
      1.5,
    ]);
    expect(render([journal], 'junit')).toContain('timestamp="2010-02-08T15:17:47"');
  });

  const inLog = (text) => parse(`<BEAKER_TEST><log>${text}</log></BEAKER_TEST>`);
  test.each([
    [
      'a claimed PASS with a failed assert',
      '<phase type="FAIL" result="PASS"><test message="a">FAIL</test></phase>',
      'FAIL',
    ],
    ['a claimed FAIL with no assert', '<phase type="FAIL" result="FAIL"/>', 'FAIL'],
    ['an old ABORT', '<phase type="ABORT" result="ABORT"/>', 'FAIL'],
    ['an unfinished phase', '<phase type="FAIL" result="unfinished" endtime=""/>', 'ERROR'],
    ['an assert in no phase', '<phase result="PASS"/><test message="a">FAIL</test>', 'FAIL'],
  ])('%s is not green', (_, text, verdict) => {
    expect(verdictOf(inLog(text))).toBe(verdict);
  });

  test("a failure gets the output that BeakerLib's rlRun -l logged", () => {
    const journal = parse(
      sample('beakerlib/failing.xml').replace('command="echo hello">PASS', 'command="echo hello">FAIL'),
    );
    expect(entriesOf('assert', journal)[2].output).toBe('hello');
  });

  test.each([
    ['2026-03-29 01:59:59 CET', '2026-03-29 03:00:01 CEST', 2],
    ['2026-11-01 01:59:00 EDT', '2026-11-01 01:01:00 EST', 120],
    ['2026-10-25 01:59:00 IST', '2026-10-25 01:01:00 GMT', 120],
    ['2026-03-27 01:59:00 IST', '2026-03-27 03:01:00 IDT', 120],
    ['2026-01-01 23:59:59 +03', '2026-01-02 00:00:00 +03', 1],
    ['2026-01-01T10:00:00+05:30', '2026-01-01 04:30:07 +0000', 7],
    ['2026-03-29 01:59:59', '2026-03-29 02:00:09', 10],
    ['2026-01-01 10:00:00 XYZT', '2026-01-01 10:00:03 XYZT', 3],
  ])('%s to %s takes %d seconds', (start, end, seconds) => {
    const [phase] = inLog(`<phase result="PASS" starttime="${start}" endtime="${end}"/>`).entries;
    expect(phase.end - phase.start).toBe(seconds * 1000);
  });

  test('a time with any offset reads back', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 4e9 }), fc.integer({ min: -48, max: 56 }), (seconds, quarters) => {
        const [hours, minutes] = [Math.floor(Math.abs(quarters) / 4), (Math.abs(quarters) % 4) * 15].map((part) =>
          String(part).padStart(2, '0'),
        );
        const wall = new Date((seconds + quarters * 900) * 1000).toISOString().slice(0, 19).replace('T', ' ');
        expect(new TimeReader().read(`${wall} ${quarters < 0 ? '-' : '+'}${hours}${minutes}`)).toBe(seconds * 1000);
      }),
    );
  });
});

test.each([
  ['beakerlib/passing.xml', '<BEAKER_TEST>'],
  ['beakerlib/killed/journal.meta', '\n'],
])('%s cut at any byte gives what it holds, unfinished', (name, opening) => {
  const bytes = readFileSync(fixture(name));
  const whole = entriesOf('assert', parseJournal(bytes));
  let found;
  for (let size = bytes.indexOf(opening) + opening.length; size < bytes.length - 1; size++) {
    const journal = parseJournal(bytes.subarray(0, size));
    found = entriesOf('assert', journal);
    expect([verdictOf(journal), found]).toEqual(['ERROR', whole.slice(0, found.length)]);
  }
  expect(found).toEqual(whole);
});

describe('journal.meta', () => {
  test('of a killed test', () => {
    const journal = readJournal(fixture('beakerlib/killed'));
    expect(results(journal)).toEqual(['Setup: PASS', 'greets <all> & "žofie": FAIL']);
    expect(journal.problem.message).toContain(`stopped in the phase 'greets <all> & "žofie"'`);
    expect(entriesOf('metric', journal).map(({ value }) => value)).toEqual([1, 100]);
  });

  test('holds any text, and is whole once the test has ended', () => {
    const base64 = (text) => Buffer.from(text).toString('base64');
    fc.assert(
      fc.property(hostileText, (text) => {
        const journal =
          parse(`# comment\nlog --timestamp=1\n phase --timestamp=1 --name=${base64(text)} --type=V0FSTg==\n  phase --timestamp=1 --name=aW4= --type=RkFJTA==
   test --timestamp=2 --message=${base64(`${text}.`)} -- RkFJTA==\n  --timestamp=2 --result=RkFJTA== --score=MQ==\n --timestamp=3 --result=V0FSTg== --score=MQ==
 message --timestamp=3 --severity=TE9H -- ${base64('JOURNAL TXT: /x')}\n`);
        expect([results(journal), journal.problem, entriesOf('assert', journal)[0].message]).toEqual([
          [`${printable(text)}: WARN`, 'in: FAIL'],
          undefined,
          printable(`${text}.`),
        ]);
      }),
    );
  });
});

describe('###junit lines', () => {
  test('become cases, with the output between them', () => {
    expect(junitCases(render([parse(junitOutput)], 'junit'))).toMatchObject([
      {
        suite: 'Testing the "calculator" functions',
        name: 'addition',
        outcome: 'pass',
        time: '1.314',
        out: expect.stringContaining('Works! Got 8é.'),
      },
      { name: 'arrays', outcome: 'failure', type: 'Segmentation failure', detail: expect.stringContaining('| Ouch!') },
      { name: 'only.id', outcome: 'skipped', message: 'no GPU' },
      { name: 'setup', outcome: 'error', type: 'OSError', message: 'no disk' },
    ]);
  });

  test.each([
    ['testsuite|testcase|success', ['ERROR']],
    ['testsuite|testcase|testcase|success|endsuite', ['ERROR']],
    ['testsuite|testcase|endsuite', ['ERROR']],
    ['testsuite|testcase|success|failure|endsuite', ['FAIL']],
    ['testcase|success|testsuite|testcase|failure|endsuite', ['PASS', 'FAIL']],
  ])('%s gives %s', (keywords, verdicts) => {
    expect(
      parseJournals(
        Buffer.from(
          keywords
            .split('|')
            .map((keyword) => `###junit ${keyword}\n`)
            .join(''),
        ),
      ).map(verdictOf),
    ).toEqual(verdicts);
  });

  test('jlogger prints them, and any text stays one value', () => {
    const texts = [
      ...fc.sample(
        hostileText.map((text) => `a${text}z`),
        100,
      ),
      'a" type="b',
      'a" x=',
    ];
    const { stdout } = script(
      `jlogger testsuite -i s -h host\n${texts.map((text) => `jlogger testcase -t ${word(text)} -i id; jlogger failure -T kind`).join('\n')}\njlogger endsuite`,
    );
    const loose = (text) => text.replace(/\s/g, '');
    expect(entriesOf('phase', parse(stdout)).map(({ name, failureType }) => [loose(name), failureType])).toEqual(
      texts.map((text) => [loose(printable(text)), 'kind']),
    );
    const jlogger = (...args) => run([`${root}/shell/jlogger.sh`, ...args]);
    expect(jlogger('testcase', '-t', 'verify addition').stdout).toMatch(
      /^###junit testcase time="\d{4}-\d\d-\d\dT[\d:]{8}\.\d{3}" text="verify addition"\n$/,
    );
    for (const args of [[], ['passed'], ['success', '-t'], ['success', '-x', 'y']])
      expectError(jlogger(...args), /usage: jlogger/);
  });
});

describe('JSON', () => {
  test('reads back, and so does XML', () => {
    fc.assert(
      fc.property(journalsAsJson, (json) => {
        const journals = parseJournals(json);
        expect(parseJournals(Buffer.from(render(journals, 'json')))).toEqual(journals);
        expect(parse(render([journals[0]], 'xml')).entries).toEqual(journals[0].entries);
      }),
      { numRuns: 100 },
    );
  });

  test('version 1 opens whole', () => {
    expect(readJournals(fixture('journals-v1.json'))).toEqual([readJournal(fixture('record-log-v1'))]);
  });
});

describe('bad input is one line', () => {
  const laughs = '<!DOCTYPE BEAKER_TEST [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;"><!ENTITY f SYSTEM "secret">]>';
  test.each(
    [
      ['', /in: not a journal: it is empty/],
      ['hello\n', /in: not a journal$/m],
      [Buffer.from([0x89, 0x50, 0, 1, 2, 255]), /not a journal/],
      ['<?xml version="1.0"?><project/>', /root element is <project>/],
      ['\n\n<BEAKER_TEST>\n<a></b>\n</BEAKER_TEST>', /in: line 4: not well-formed XML/],
      [`${laughs}<BEAKER_TEST><testname>&b;&f;</testname></BEAKER_TEST>`, /undefined entity/],
      [`<BEAKER_TEST>${'<a>'.repeat(5000)}`, /deeper than the limit of 1000/],
      ['{"format":"burette-journals","version":2}', /needs a newer Burette/],
      ['{"format":"burette-journals","version":1,"journals":[{"name":1}]}', /journals.0.name must be a string/],
      ['{"format":"burette-journals","vers', /not valid JSON/],
    ].map((row, index) => [index, ...row]),
  )('%d', (_, content, pattern) => {
    write('in', content);
    expectError(burette(['print', 'in']), pattern);
  });

  test('for a file over the limit, a missing one, and an empty folder', () => {
    truncateSync(write('huge', ''), 2 ** 30);
    write('empty/notes', '');
    expectError(burette(['print', 'huge']), /huge: larger than the limit of 256 MiB/);
    expectError(burette(['print', 'absent']), /absent: no such file or directory/);
    expectError(burette(['print', 'empty']), /empty: there is no journal in this directory/);
  });

  test('and a DOCTYPE that is not used does no harm', () => {
    expect(verdictOf(parse(sample('beakerlib/passing.xml').replace('<BEAKER', `${laughs}<BEAKER`)))).toBe('PASS');
  });

  test('damage anywhere gives a journal that every writer takes, or a plain error', () => {
    const files = [
      'beakerlib/failing.xml',
      'beakerlib/killed/journal.meta',
      'record-log-v1/journal.records',
      'journals-v1.json',
    ].map(sample);
    fc.assert(
      fc.property(
        fc.constantFrom(...files, junitOutput),
        fc.nat(),
        fc.nat(30),
        hostileText,
        (text, at, length, junk) => {
          let journals;
          try {
            journals = parseJournals(
              Buffer.from(text.slice(0, at % text.length) + junk + text.slice((at % text.length) + length)),
            );
          } catch (error) {
            expect(error.constructor.name).toBe('Error');
            return;
          }
          for (const format of ['tap', 'html', 'text']) expect(render(journals, format)).not.toContain('\x1b');
          for (const format of ['xml', 'json'])
            expect(parseJournals(Buffer.from(render(journals, format))).length).toBeGreaterThan(0);
        },
      ),
      { numRuns: 500 },
    );
  });
});
