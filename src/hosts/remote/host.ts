import { randomBytes } from 'node:crypto';
import { appendFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join, posix, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { printable } from '../../io/text.js';
import { recordLogName } from '../../journal/records.js';
import { streamedLogName } from '../../journal/running.js';
import { packageRoot } from '../../paths.js';
import { exitOf, lastLine } from '../child.js';
import {
  agent,
  type Environment,
  type Exit,
  type Host,
  markPrefix,
  newMark,
  type Output,
  type Place,
  placeVariables,
  type Running,
  type Site,
} from '../host.js';
import { download, upload } from '../transports/archives.js';
import { parseAddress, quote, Ssh } from '../transports/ssh.js';

const bootId = 'cat /proc/sys/kernel/random/boot_id';
const words = (command: readonly string[]): string => command.map(quote).join(' ');
const exports = (environment: Environment): string =>
  `export ${words(Object.entries(environment).map(([name, value]) => `${name}=${value}`))}`;

function keepLonger(candidate: string, path: string): void {
  const size = (file: string): number => statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  if (size(candidate) > size(path)) renameSync(candidate, path);
  else rmSync(candidate, { force: true });
}

/** A machine that is reached by ssh. It needs bash, coreutils and tar. */
export class RemoteHost implements Host {
  readonly remote = true;
  facts: Host['facts'] = {};
  readonly ssh: Ssh;
  // /var/tmp outlives a reboot.
  private readonly base = `/var/tmp/burette-${randomBytes(8).toString('hex')}`;
  private readonly library = `${this.base}/burette/shell`;
  private installed?: Promise<void>;
  private readonly suites = new Map<string, Promise<string>>();
  private count = 0;
  /** Something of a test's may be left to restore there. */
  private keep = false;

  constructor(
    readonly name: string,
    configuration?: string,
  ) {
    this.ssh = new Ssh(parseAddress(name), configuration);
  }

  /** The first use connects, and every other waits for it: they would each make a connection of their own. */
  private install(): Promise<void> {
    const parts = ['shell', 'xslt', 'dist/backend', 'dist/testenv.cjs'];
    return (this.installed ??= upload(this.ssh, packageRoot, parts, `${this.base}/burette`, {
      before: `mkdir -m 711 ${this.base}`,
      mayAsk: true,
    }));
  }

  async open({ root, directory, results, files }: Site): Promise<Place> {
    await this.install();
    if (!this.suites.has(root)) {
      const copy = `${this.base}/suite${this.suites.size}/${posix.basename(root)}`;
      this.suites.set(
        root,
        upload(this.ssh, root, ['.'], copy).then(() => copy),
      );
    }
    const cwd = posix.join((await this.suites.get(root)) ?? '', relative(root, directory));
    const home = `${this.base}/test${++this.count}`;
    // The files go with the first command, which saves a round trip.
    let setUp = [
      `mkdir -p ${home}`,
      ...Object.entries(files(home)).map(
        ([name, text]) =>
          `mkdir -p ${quote(posix.dirname(`${home}/${name}`))} && printf %s ${quote(text)} >${quote(`${home}/${name}`)}`,
      ),
    ];
    let isKept = false;
    const place: Place = {
      library: this.library,
      home,
      start: (command, environment, output) => {
        const running = this.start(place, [...setUp, `cd ${quote(cwd)}`], command, environment, output, results);
        setUp = [];
        return running;
      },
      collect: () =>
        download(this.ssh, home, results).catch((error: unknown) => {
          place.keep();
          throw error;
        }),
      reboot: (signal) => this.reboot(home, results, signal),
      keep: () => {
        isKept = true;
        this.keep = true;
      },
      leftBehind: () => (isKept ? `${home} on ${this.name}` : undefined),
    };
    return place;
  }

  private start(
    place: Place,
    setUp: readonly string[],
    command: readonly string[],
    environment: Environment,
    output: Output,
    results: string,
  ): Running {
    const mark = newMark();
    const spool = `${this.base}/${mark}`;
    // remote.sh gives the mark to the command alone, since it has to outlive whatever kills that.
    const variables = `${exports({ ...environment, ...placeVariables(place, mark) })} && unset ${mark}`;
    const launch = `exec bash ${this.library}/harness/remote.sh ${spool} ${words(command)} </dev/null`;
    // On stdin, since the variables may hold secrets, and anyone on the host can read a command line.
    const child = this.ssh.spawn('exec bash -s');
    child.stdin.end(`{ ${[...setUp, variables, `PATH=${this.library}/harness/bin:$PATH`, launch].join(' &&\n')}; }\n`);
    child.stdout.on('data', output);

    // Each command sends the log from its start. It matters only if the results cannot be fetched in the end.
    const streamed = join(results, streamedLogName);
    rmSync(streamed, { force: true });
    let tail = '';
    child.stderr.on('data', (bytes: Buffer) => {
      tail = (tail + bytes.toString('latin1')).slice(-4096);
      appendFileSync(streamed, bytes);
    });
    const done = exitOf(child, 'close').then((exit): Exit => {
      // eslint-disable-next-line no-control-regex
      const [, status, reboot, arch, hostname] = /\x1e0\texit\t(\d+)\t(\w*)\t(\S*)\t(\S*)\n/.exec(tail) ?? [];
      keepLonger(streamed, join(results, recordLogName));
      if (status === undefined) {
        const said = lastLine(
          tail
            .split('\n')
            .filter((line) => !line.includes('\t'))
            .join('\n'),
        );
        return exit.kind === 'lost'
          ? exit
          : { kind: 'lost', cause: `the connection to ${this.name} was lost${said ? ` (${printable(said)})` : ''}` };
      }
      this.facts = { arch: printable(arch ?? ''), hostname: printable(hostname ?? '') };
      return reboot ? { kind: 'reboot' } : { kind: 'status', status: Number(status) };
    });
    return {
      done,
      stop: async (cause = '') => {
        const stop = `BURETTE_TEST_DIR=${place.home} ${words(agent(place, 'stop', mark, cause))} $(cat ${spool}.pid 2>/dev/null)`;
        await this.ssh.run(stop).catch(() => undefined);
        await Promise.race([done, sleep(3000, undefined, { ref: false })]);
        child.kill('SIGKILL');
        child.stdout.destroy();
        child.stderr.destroy();
      },
    };
  }

  private async reboot(home: string, results: string, signal: AbortSignal): Promise<void> {
    const [seconds, before] = (await this.ssh.run(`head -n 1 ${home}/.reboot; ${bootId}; sync`))
      .trim()
      .split('\n')
      .slice(-2);
    rmSync(join(results, '.reboot'), { force: true });
    // The connection may go down before the command returns, which ssh reports as 255.
    const refusal = await this.ssh
      .run(
        `command=$(tail -n +2 ${home}/.reboot); rm ${home}/.reboot; sync; PATH=$PATH:/usr/sbin:/sbin; bash -c "$command" </dev/null >${home}/.said 2>&1 || echo "refused $? $(tail -n 1 ${home}/.said)"`,
      )
      .catch(() => '');
    const [, status, said] = /^refused (\d+) (.*)/m.exec(refusal) ?? [];
    if (status && Number(status) < 128)
      throw new Error(`the reboot command failed with status ${status}: ${printable(said ?? '')}`);

    const limit = Number(seconds) > 0 ? Number(seconds) : 600;
    let wentDown = false;
    for (const end = Date.now() + limit * 1000; Date.now() < end && !signal.aborted;) {
      await sleep(500);
      wentDown ||= !(await this.ssh.isConnected());
      const answer = await this.ssh
        .run(`${bootId}; systemctl is-system-running 2>&1; runlevel 2>&1; :`, { timeout: 45_000 })
        .catch(() => undefined);
      if (answer === undefined) wentDown = true;
      // A container keeps the boot id of its kernel, so there a new connection has to do, unless the host is still going down.
      else if (!answer.includes(before ?? '') || (wentDown && !/^stopping$|^\S [06]$/m.test(answer))) return;
    }
    throw new Error(`${this.name} did not come back within ${limit} seconds of its reboot`);
  }

  async ask(script: string): Promise<string> {
    await this.install();
    return this.ssh.run(script);
  }

  async close(): Promise<void> {
    if (
      await this.installed?.then(
        () => true,
        () => false,
      )
    ) {
      // As on this machine, background jobs end now, and daemons that lead a session of their own live on.
      const jobs = `for file in $(grep -lsz '^${markPrefix}' /proc/[0-9]*/environ); do pid=\${file//[!0-9]/}; stat=$(</proc/$pid/stat); set -- \${stat##*) }; [[ $3 == "$4" ]] || kill -KILL $pid; done 2>/dev/null`;
      await this.ssh
        .run(`${jobs}; ${this.keep ? ':' : `chmod -R u+rwX ${this.base}; rm -rf ${this.base}`}`, { timeout: 30_000 })
        .catch(() => undefined);
    }
    await this.ssh.close();
  }
}
