import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:http';
import { needs } from '../support/needs.js';
import {
  burette,
  cli,
  exists,
  expectError,
  fixture,
  isAlive,
  lines,
  path,
  read,
  run,
  start,
  until,
  write,
  writeAll,
} from '../support/sandbox.js';

const python = needs('python3');
const seen = () => (exists('seen') ? lines(read('seen')) : []);

describe('watch', () => {
  beforeEach(() =>
    writeAll({
      'hooks/h/testlist': 't',
      'tests/t/test.sh': 'echo "$args" >>"$HOME/seen"; [[ ! -e $HOME/hang ]] || { echo $$ >"$HOME/pid"; sleep 300; }',
    }),
  );
  const watchLines = (text) => writeAll({ 'hooks/h/watcher': '#!/bin/sh\ncat lines', lines: text });

  needs('python3', 'git')('git: the tip at first, then each new commit, one by one or as a batch', () => {
    const commit = () =>
      run([
        'sh',
        '-c',
        'git init -q repo; cd repo; git -c user.name=t -c user.email=t@example.invalid commit -q --allow-empty -m x; git rev-parse HEAD',
      ]).stdout.trim();
    write('hooks/h/watch.yaml', 'sources:\n  - git: repo\n');
    const [, first] = [commit(), commit()];
    burette(['watch']);
    const more = [commit(), commit()];
    expect(lines(burette(['watch', '--dry-run']).stdout)).toEqual(more.map((id) => `burette trigger h -- repo ${id}`));
    burette(['watch']);
    const batch = [commit(), commit()];
    burette(['watch', '--batch']);
    expect(burette(['watch']).status).toBe(0);
    expect(seen()).toEqual([first, ...more, batch.join(' ')].map((ids) => `repo ${ids}`));
  });

  needs('git')('a source that cannot be polled is named, with the cause', () => {
    write('hooks/h/watch.yaml', 'sources:\n  - git: absent\n  - { yum: repo/%a, arch: s390x }\n');
    const { status, stderr } = burette(['watch']);
    expect([status, lines(stderr)]).toEqual([
      2,
      [
        expect.stringMatching(/absent: .* does not appear to be a git repository/),
        'burette: repo/s390x: it has no repodata/repomd.xml',
      ],
    ]);
  });

  python('yum and apt: changed checksums are an event, and a new date or a failed poll is none', async () => {
    const files = {};
    const server = createServer(({ url }, response) => response.writeHead(files[url] ? 200 : 404).end(files[url]));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const base = `http://127.0.0.1:${server.address().port}`;
    const publish = (date, sum) =>
      Object.assign(files, {
        '/i686/repodata/repomd.xml': `<repomd><revision>${date}</revision><checksum type="sha256">${sum}</checksum></repomd>`,
        '/dists/stable/Release': `Date: ${date}\nSHA256:\n ${sum.repeat(64)} 10 main/Packages\n`,
      });
    write('hooks/h/watch.yaml', `sources:\n  - {yum: "${base}/%a", arch: i686}\n  - {apt: "${base}/dists/stable"}\n`);
    const poll = async () => [await start([process.execPath, cli, 'watch']).exited, seen().length];
    try {
      expect(await poll()).toEqual([2, 0]);
      for (const [date, sum, count] of [
        [1, 'a', 2],
        [2, 'a', 2],
        [3, 'b', 4],
      ]) {
        publish(date, sum);
        expect(await poll()).toEqual([0, count]);
      }
    } finally {
      server.close();
    }
    expect(seen().slice(0, 2)).toEqual([`${base}/i686`, `${base}/dists/stable`]);
  });

  python('a crash loses no event, a handled one is not run again, and a second watcher stays out', async () => {
    watchLines('one\n');
    burette(['watch']);
    watchLines('one\n"two words" $(touch pwned)\nthree\n');
    write('hang', '');
    const first = start([process.execPath, cli, 'watch']);
    await until(() => exists('pid') && read('pid'));
    expect(burette(['watch'])).toMatchObject({ status: 0, stderr: expect.stringContaining('Another watcher') });
    first.child.kill('SIGKILL');
    process.kill(-Number(read('pid')), 'SIGKILL');
    await until(() => !isAlive(read('pid')) && first.child.signalCode);
    run(['rm', 'hang']);
    watchLines('');
    burette(['watch']);
    burette(['watch']);
    expect([seen(), exists('pwned')]).toEqual([
      ['one', 'two words $(touch pwned)', 'two words $(touch pwned)', 'three'],
      false,
    ]);
  });

  python('with --interval it goes on, and an event waits for a broken hook to be mended', async () => {
    watchLines('one\n');
    write('hooks/h/hook.py', 'broken(');
    const job = start([process.execPath, cli, 'watch', '--interval', '0.1']);
    await until(() => job.output.includes('SyntaxError'));
    write('hooks/h/hook.py', '');
    await until(() => seen().length === 1);
    write('lines', 'one\ntwo\n');
    await until(() => seen().length === 2 && !read('.burette-watch/h.json').includes('"two"'));
    expect(seen()).toEqual(['one', 'two']);
  });

  python('a state of version 1 opens whole, and a damaged one is not overwritten', () => {
    watchLines('one\ntwo\nthree\n');
    cpSync(fixture('watch-v1.json'), path('.burette-watch/h.json'));
    burette(['watch']);
    expect(seen()).toEqual(['two', 'three']);
    write('.burette-watch/h.json', '{');
    expectError(burette(['watch']), /\.burette-watch\/h.json: /);
    write('hooks/h/watch.yaml', 'sources: [{gti: x}]');
    expectError(burette(['watch']), /watch.yaml: sources.0 has the unknown key 'gti'/);
    expect(read('.burette-watch/h.json')).toBe('{');
  });
});
