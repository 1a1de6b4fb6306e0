import { chmodSync, cpSync, statSync } from 'node:fs';
import fc from 'fast-check';
import { hostileBytes, word } from '../support/arbitraries.js';
import { logged } from '../support/journal.js';
import { asNobody, needs, privateMounts } from '../support/needs.js';
import {
  burette,
  exists,
  expectError,
  fixture,
  inPhase,
  lines,
  path,
  read,
  root,
  run,
  script,
  start,
  until,
  write,
  writeAll,
} from '../support/sandbox.js';

// Everything about a tree, with each inode replaced by the first name that has it.
const snapshot = `snapshot() { find "$@" -printf '%p|%y|%m|%U:%G|%T@|%l|%n\\n' -type f -exec cksum {} \\; | sort
  find "$@" ! -type d -printf '%i %p\\0' | sort -zk2 | awk -v RS='\\0' '{ if (!($1 in first)) first[$1] = NR; print first[$1] }'
  if type getfattr &>/dev/null; then find "$@" -print0 | sort -z | xargs -0 getfattr -h -d -m -; fi; }; `;
const noNode = { env: { BURETTE_NODE: '/absent' } };

function roundTrip(prepare, backup, damage, options) {
  const { stdout } = inPhase(
    `${snapshot} ${prepare}; snapshot t >before; ${backup}; echo $?; ${damage}; rlFileRestore; echo $?; snapshot t >after`,
    options,
  );
  expect([logged('ERROR'), stdout]).toEqual([[], '0\n0\n']);
  expect(read('before')).not.toBe('');
  expect(read('after')).toBe(read('before'));
}

needs('root', 'setfacl', 'setfattr').each([
  ['deleted', 'rm -rf t'],
  [
    'changed in place',
    `echo x >t/a; chmod -R 777 t; chown -hR 5:5 t; setfacl -Rb t; setfacl -m u:7:r t/plain; setfacl -dm u:7:r t; setfattr -n user.new -v 1 t t/a t/plain
    setfattr -n user.k -v other t/a; touch t/d`,
  ],
  ['replaced', 'rm -r t/*; mkdir t/a t/dangling; echo 1 >t/d; ln -s /etc/hostname t/plain; echo 2 >t/fifo'],
])('every attribute comes back to a tree that was %s', (_, damage) => {
  roundTrip(
    `mkdir -p t/d; echo a >t/a; echo p >t/plain; ln t/a t/d/hard; ln -s nowhere t/dangling; mkfifo t/fifo; truncate -s 50M t/sparse; mknod t/null c 1 3
    chown 12:34 t/a; chmod 4750 t/a; chown -h 9:9 t/dangling; setfacl -m u:99:rw t/a; setfacl -dm g:98:rx t/d; setfattr -n user.k -v v t/a t/d
    setfattr -n security.selinux -v system_u:object_r:etc_t:s0 t/a; touch -d '2001-02-03 04:05:06.123456789' t/a t/d t`,
    'rlFileBackup --clean t',
    damage,
  );
});

test('a change that keeps size and time is undone, and an unchanged file is not written', () => {
  const { stdout } =
    inPhase(`mkdir d; echo 1 | tee d/a d/old >d/same; touch -d @0 d/old; rlFileBackup d; before=$(stat -c %z d/same)
    touch -r d/a stamp; echo 2 >d/a; touch -r stamp d/a; rlFileRestore; cat d/a; [[ $before == "$(stat -c %z d/same)" ]]; echo $?
    echo 2 >d/old; rlFileRestore; cat d/old`);
  expect(stdout).toBe('1\n0\n1\n');
});

test('files of any size come back, whether they have grown, shrunk or gone', () => {
  const sizes = [0, 1, 5000, 65_536, 65_537];
  const files = sizes.flatMap((size) =>
    ['+1 hour', '-1 hour'].flatMap((time) => [...sizes, 'gone'].map((later) => ({ size, time, later }))),
  );
  const fill = (size, name) => `head -c ${size} /dev/urandom >t/${name}`;
  roundTrip(
    `mkdir t; ${files.map(({ size, time }, name) => `${fill(size, name)}; touch -d '${time}' t/${name}`).join('; ')}`,
    'rlFileBackup t',
    `chmod 600 t/*; ${files.map(({ later }, name) => (later === 'gone' ? `rm t/${name}` : fill(later, name))).join('; ')}`,
  );
});

test('the access time comes back too', () => {
  expect(
    inPhase('echo a >f; touch -a -d @1000.5 f; rlFileBackup f; touch f; rlFileRestore; stat -c %.1X f').stdout,
  ).toBe('1000.5\n');
});

test('odd names come back, as operands and inside a tree', () => {
  const names = [
    ...new Set(
      fc
        .sample(hostileBytes, 60)
        .map((name) => word(Buffer.concat([Buffer.from('n'), name.subarray(0, 60).filter((byte) => byte !== 47)]))),
    ),
  ];
  const prepare = `mkdir -p t/in; cd t; for n in ${names.join(' ')} '*' -rf __proto__; do echo "$n" >"./$n"; mkdir -p "in/$n"; echo 1 >"in/$n/$n"; done; cd ..`;
  roundTrip(
    prepare,
    '(cd t; rlFileBackup --clean -- *)',
    'touch -r t stamp; rm -r t/*; rlFileRestore; touch -r stamp t; touch t/in/new',
  );
  expect(exists('pwned')).toBe(false);
});

test('the journal may lie in a directory whose name is not UTF-8', () => {
  const { stdout } = script(
    `BEAKERLIB_DIR=$'j\\xff'; rlJournalStart; echo 1 >f; rlFileBackup f; echo 2 >f; rlFileRestore; cat f; rlJournalEnd; ls j?/journal.xml | wc -l`,
  );
  expect(stdout).toBe('1\n1\n');
});

test('hard links come back across calls, and to a name that was not saved', () => {
  roundTrip(
    'mkdir -p t/x t/y; echo 1 >t/x/a; ln t/x/a t/y/b',
    'rlFileBackup t/x && rlFileBackup t/y',
    'rm t/x/a t/y/b',
  );
  expect(inPhase('echo 1 >a; ln a b; rlFileBackup a; echo 2 >a; rlFileRestore; cat b').stdout).toBe('1\n');
});

test('nested and repeated backups keep the latest copy of each file, and lose none', () => {
  const { stdout } =
    inPhase(`mkdir -p d/e; echo 1 >d/a; echo 1 >d/e/gone; rlFileBackup d/e/gone; rm -r d/e; rlFileBackup --clean d
    echo 2 >d/a; mkdir d/new; echo 2 >d/new/b; rlFileBackup d/a d/new/b; rm -r d; mkdir d; touch d/extra; rlFileRestore; echo $?; grep -r . d | sort; ls d`);
  expect(lines(stdout)).toEqual(['0', 'd/a:2', 'd/e/gone:1', 'd/new/b:2', 'a', 'e', 'new']);
});

test('missing parents are made again as they were', () => {
  expect(
    inPhase('mkdir -m 750 p; echo 1 >p/f; rlFileBackup p/f; rm -r p; rlFileRestore; stat -c %a p; cat p/f').stdout,
  ).toBe('750\n1\n');
});

test('parallel backups are all kept', () => {
  expect(
    inPhase('for i in {1..6}; do echo $i >f$i; rlFileBackup f$i & done; wait; rm f?; rlFileRestore; cat f?').stdout,
  ).toBe('1\n2\n3\n4\n5\n6\n');
});

test('return codes', () => {
  const { stdout } = script(`BEAKERLIB_DIR= rlFileBackup f; echo $?; rlJournalStart; touch f
    for a in "--bad f" "--namespace a/b f" "f absent" "--namespace e --missing-ok absent"; do rlFileBackup $a; echo $?; done; rlFileBackup ""; echo $?
    BEAKERLIB_FILEBACKUP_MISSING_OK=false rlFileBackup --clean absent; echo $?
    for a in --bad "--namespace none" "--namespace e" ""; do rlFileRestore $a; echo $?; done`);
  expect(lines(stdout).join(' ')).toBe('3 1 1 8 0 2 8 1 2 16 0');
});

describe('a backup that is cut short', () => {
  needs('namespaces')('by a full disk leaves the good one', () => {
    const wrapper = [
      ...privateMounts,
      'bash',
      '-c',
      'mkdir journal; mount -t tmpfs -o size=1m none journal; exec "$@"',
      '-',
    ];
    const { stdout } = inPhase(
      'mkdir d; echo good >d/f; rlFileBackup --clean d; head -c 2M /dev/zero >d/f; rlFileBackup d; echo $?; rlFileRestore; cat d/f',
      { wrapper },
    );
    expect(stdout).toBe('6\ngood\n');
  });

  needs('strace')('by a kill at any rename leaves the old backup or the new, never a mix', () => {
    const seen = new Set();
    for (let rename = 1; rename <= 11; rename++) {
      const calls = 'rename,renameat,renameat2';
      write(
        'node',
        `#!/bin/sh\nexec strace -o /dev/null -e trace=${calls} -e inject=${calls}:signal=KILL:when=${rename} ${process.execPath} "$@"`,
      );
      const env = { BEAKERLIB_DIR: path(`j${rename}`) };
      script('rlJournalStart; mkdir -p d; echo old | tee d/a >b; rlFileBackup --clean d b; echo newer | tee d/a >b', {
        env,
      });
      script('rlJournalStart; rlFileBackup --clean d b', { env: { ...env, BURETTE_NODE: path('node') } });
      seen.add(script('rlJournalStart; rm -r d b; rlFileRestore; echo $? $(cat d/a b)', { env }).stdout);
    }
    expect([...seen]).toEqual(['0 old old\n', '0 newer newer\n']);
  });
});

describe('--clean', () => {
  test('refuses a directory that holds the backup', () => {
    expect(
      inPhase('for p in . "$BEAKERLIB_DIR" "$BEAKERLIB_DIR/backup"; do rlFileBackup --clean "$p"; echo $?; done')
        .stdout,
    ).toBe('1\n1\n1\n');
  });

  test('refuses /', () => {
    // Were the guard to fail, this cp would keep the test from copying the machine.
    write('bin/cp', '#!/bin/sh\nexit 1');
    expect(
      inPhase('rlFileBackup --clean /; echo $?; rlFileBackup --clean //usr/..; echo $?', {
        env: { PATH: `${path('bin')}:${process.env.PATH}` },
      }).stdout,
    ).toBe('1\n1\n');
    expect(logged('ERROR')[0]).toContain('refusing /');
  });

  test.each([
    ['lost a file', 'rm "$copy/a"'],
    ['a truncated file', ': >"$copy/a"'],
    ['gone', 'rm -r "$copy"'],
  ])('removes nothing when the copy has %s', (_, damage) => {
    const { stdout } = inPhase(
      `mkdir d; echo 1 | tee d/a >d/b; rlFileBackup --clean d; copy=$BEAKERLIB_DIR/backup$PWD/d; ${damage}; echo 2 | tee d/a >d/new; rlFileRestore; echo $?; cat d/a d/new`,
    );
    expect(stdout).toBe('12\n2\n2\n');
  });

  test('follows no link out of its tree', () => {
    writeAll({
      'out/f': 'precious',
      'out/sub/f': 'precious',
      'out/d/keep': 'precious',
      'd/sub/f': '1',
      'd/f': '1',
      'd/h': '1',
      'e/f': '1',
      'p/d/f': '1',
    });
    const { stdout } =
      inPhase(`${snapshot} snapshot out >before; rlFileBackup --clean d e; rlFileBackup --namespace p --clean p/d
      rm -r d/* e p; ln -s ../out/sub d/sub; ln -s ../out/f d/f; ln out/f d/h; ln -s ../out d/new; ln -s out e; ln -s out p
      rlFileRestore; echo $? $(cat d/f d/h d/sub/f e/f); rlFileRestore --namespace p; echo $?; snapshot out >after`);
    expect([stdout, read('after'), exists('d/new')]).toEqual(['0 1111\n12\n', read('before'), false]);
  });

  needs('namespaces')('stays out of a new mount, and a bind-mounted file comes back', () => {
    writeAll({ 'out/f': 'precious', 'd/bound': '', source: 'one' });
    const { stdout } = inPhase(
      'mount --bind source d/bound; rlFileBackup --clean d; echo two >d/bound; mkdir d/m; mount --bind out d/m; rlFileRestore; echo $?',
      { wrapper: privateMounts },
    );
    expect([stdout, read('out/f'), read('source')]).toEqual(['4\n', 'precious', 'one']);
  });
});

describe('other users', () => {
  needs('root', 'setpriv')('cannot read the backup of a file behind a closed directory', () => {
    chmodSync(path(), 0o755);
    inPhase('mkdir -m 700 closed; echo hidden-word >closed/f; rlFileBackup closed/f');
    expect(statSync(path(`journal/backup${path('closed/f')}`)).isFile()).toBe(true);
    expect(run([...asNobody, 'grep', '-rls', 'hidden-word', 'journal']).stdout).toBe('');
  });

  needs('root', 'setpriv')('can back up and restore their own read-only trees', () => {
    for (const part of ['shell', 'dist']) cpSync(`${root}/${part}`, path('copy', part), { recursive: true });
    cpSync(process.execPath, path('copy/node'));
    chmodSync(path(), 0o777);
    const options = {
      wrapper: asNobody,
      env: { LIB: path('copy/shell/beakerlib.sh'), BURETTE_NODE: path('copy/node') },
    };
    roundTrip(
      'mkdir -p t/d; echo 1 >t/d/f; chmod -R a-w t',
      'rlFileBackup --clean t && rlFileBackup t && rlFileBackup t/d',
      'chmod -R u+w t; echo 2 >t/d/f; touch t/d/new; chmod -R a-w t',
      options,
    );
  });
});

test('with no Node, a backup fails and a restore still copies back', () => {
  writeAll({ 'd/a': '1', f: '1', out: 'precious' });
  script('rlJournalStart; rlFileBackup d f; rlFileBackup --namespace c --clean d; rm -r d f; ln -s out f');
  const { stdout } = script(
    'rlJournalStart; rlFileBackup d; echo $?; rlFileRestore; echo $?; touch d/new; rlFileRestore --namespace c; echo $?',
    noNode,
  );
  expect([stdout, read('d/a'), read('f'), read('out'), exists('d/new')]).toEqual([
    '125\n0\n4\n',
    '1',
    '1',
    'precious',
    true,
  ]);
  expect(logged('WARNING')[0]).toMatch(/Node.js was not found; copying the files back/);
});

describe('burette restore', () => {
  test('lists and then restores what a killed test left changed, to the state before the test', () => {
    writeAll({ conf: 'original', 'same/f': '1' });
    script(
      'rlJournalStart; rlFileBackup conf same; rlFileBackup --clean made; echo 1 >conf; rlFileBackup --namespace later conf; echo 2 >conf; mkdir made; kill -KILL $$',
    );
    expect(lines(burette(['restore', 'journal', '--dry-run']).stdout)).toEqual([
      `would restore ${path('conf')}`,
      `would remove ${path('made')}`,
    ]);
    expect(read('conf')).toBe('2\n');
    expect(burette(['restore', 'journal']).status).toBe(0);
    expect([read('conf'), exists('made')]).toEqual(['original', false]);
    expect(burette(['restore', 'journal'])).toMatchObject({ status: 0, stdout: '', stderr: 'Nothing to restore.\n' });
  });

  test('refuses a test that still runs, and a directory that is no journal', async () => {
    write('t.sh', '. "$LIB"; rlJournalStart; touch ready; sleep 60');
    start(['bash', 't.sh'], { env: { BEAKERLIB_DIR: 'journal' } });
    await until(() => exists('ready'));
    expectError(burette(['restore', 'journal']), /journal: its test is still running/);
    expectError(burette(['restore', '.']), /not the directory of a test's journal/);
  });

  test('opens a backup of version 1', () => {
    write('journal/backup.state/backup.json', read(fixture('state-v1/backup.json')).replaceAll('/srv/demo', path()));
    writeAll({ [`journal/backup${path('conf/a')}`]: 'one\n', 'conf/a': 'two\n', 'conf/new': '', made: '' });
    expect(burette(['restore', 'journal']).status).toBe(0);
    expect([read('conf/a'), exists('conf/new'), exists('made')]).toEqual(['one\n', false, false]);
  });
});
