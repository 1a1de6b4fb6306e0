import { mkdirSync, readlinkSync, rmSync } from 'node:fs';
import { burette, exists, expectError, library, path, read, root, run, verdict, write } from '../support/sandbox.js';

const link = (...flags) => burette(['link', '--prefix', 'usr', ...flags]);
const tree = () => run(['find', 'usr', '-printf', '%p %y %l\n']).stdout.split('\n').sort();

test('path prints the library', () => {
  expect(burette(['path']).stdout).toBe(`${library}\n`);
});

test('an old test runs through the links', () => {
  expect(link('--legacy').status).toBe(0);
  write(
    't.sh',
    `. usr/bin/rhts-environment.sh; . usr/lib/beakerlib/beakerlib.sh; . usr/share/beakerlib/beakerlib.sh
    rlJournalStart; rlPhaseStartTest; rlPass mark; rlAssertGrep mark "$OUTPUTFILE"; report_result old PASS 3; rlPhaseEnd; rlJournalEnd`,
  );
  expect(run(['bash', 't.sh'], { env: { BEAKERLIB_DIR: 'journal' } }).stderr).toContain(
    "Result of 'old': PASS, score 3",
  );
  expect([verdict(), exists('journal/journal.xml')]).toEqual(['PASS', true]);
});

test('--remove undoes exactly what was done, over several runs', () => {
  mkdirSync(path('usr/lib'), { recursive: true });
  const before = tree();
  link();
  expect(link().stdout).toContain('already leads to');
  link('--legacy');
  expect(readlinkSync(path('usr/lib/beakerlib'))).toBe(`${root}/shell`);
  link('--remove');
  expect(tree()).toEqual(before);
  expect(link('--remove')).toMatchObject({ status: 0, stdout: expect.stringContaining('Nothing is linked') });
});

test.each(['usr/share/beakerlib/beakerlib.sh', 'usr/bin/rhts-environment.sh'])(
  'an installed %s is replaced only by force, and comes back',
  (name) => {
    write(name, 'original');
    const before = tree();
    expectError(link('--legacy'), /already exists; --force/);
    expect(tree()).toEqual(before);
    expect(link('--legacy', '--force').status).toBe(0);
    expect(read(name)).not.toBe('original');
    link('--remove');
    expect([tree(), read(name)]).toEqual([before, 'original']);
  },
);

test('--remove leaves what has replaced the link', () => {
  link();
  rmSync(path('usr/share/beakerlib'));
  write('usr/share/beakerlib/beakerlib.sh', 'newer');
  expect(link('--remove').stdout).toContain('no longer our link');
  expect(read('usr/share/beakerlib/beakerlib.sh')).toBe('newer');
});

test('a receipt of version 1 is honoured', () => {
  write(
    'usr/share/burette-link.json',
    '{"version":1,"links":{"share/beakerlib":"/old/place"},"directories":["share"]}',
  );
  run(['ln', '-s', '/old/place', 'usr/share/beakerlib']);
  expect(link().status).toBe(0);
  link('--remove');
  expect(tree()).toEqual(['', 'usr d ']);
});
