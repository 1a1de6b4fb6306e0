import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, statfsSync, writeFileSync } from 'node:fs';
import { hostname, machine } from 'node:os';
import { dirname, join } from 'node:path';
import { causeOf } from '../../io/errors.js';
import { killSessions, killTree } from '../../io/processes.js';
import { shellDirectory } from '../../paths.js';
import { capture, exitOf } from '../child.js';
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
import { Pipes } from './pipes.js';

// These would tie a test to whatever runs the harness: another test, or another harness.
const notInherited =
  /^(?:TEST|TESTID|OUTPUTFILE|TESTWATCHER_CLPATH|BEAKERLIB_COMMAND_\w+|BURETTE_MUTEXES|TMT_REBOOT_REQUEST|_burette_\w+)$/;

export class LocalHost implements Host {
  readonly name = 'this machine';
  readonly remote = false;
  readonly facts = { arch: machine(), hostname: hostname() };
  private readonly pipes = new Pipes();
  private readonly sessions = new Set<number>();
  private readonly inherited: NodeJS.ProcessEnv;

  constructor() {
    const { blocks, bsize } = statfsSync('/');
    this.inherited = {
      BURETTE_NODE: process.execPath,
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !notInherited.test(name))),
      BURETTE_MACHINE_ARCH: this.facts.arch,
      BURETTE_MACHINE_DISK: String(blocks * bsize),
    };
  }

  open({ directory, results, files }: Site): Promise<Place> {
    for (const [name, text] of Object.entries(files(results))) {
      mkdirSync(dirname(join(results, name)), { recursive: true });
      writeFileSync(join(results, name), text);
    }
    const place: Place = {
      library: shellDirectory,
      home: results,
      start: (command, environment, output) => this.start(place, directory, command, environment, output),
      collect: () => Promise.resolve(),
      reboot: () =>
        Promise.reject(new Error('it asked for a reboot, which would end the harness too; run it with --host')),
      // The backups lie among the results.
      keep: () => undefined,
      leftBehind: () => undefined,
    };
    return Promise.resolve(place);
  }

  private start(
    place: Place,
    cwd: string,
    [program = '', ...args]: readonly string[],
    environment: Environment,
    output: Output,
  ): Running {
    const mark = newMark();
    const env: NodeJS.ProcessEnv = { ...this.inherited, ...environment, ...placeVariables(place, mark) };
    Object.assign(env, { PATH: `${place.library}/harness/bin:${env.PATH ?? '/usr/bin:/bin'}`, PWD: cwd });
    const pipe = this.pipes.take(output);
    let pid: number | undefined;
    let ended: Promise<Exit>;
    try {
      const child = spawn(program, args, { cwd, env, detached: true, stdio: ['ignore', pipe.fd, pipe.fd] });
      [pid, ended] = [child.pid, exitOf(child)];
    } catch (error) {
      ended = Promise.resolve({ kind: 'lost', cause: `cannot run ${program}: ${causeOf(error)}` });
    }
    pipe.release();
    if (pid) this.sessions.add(pid);
    return {
      done: ended.then(async (exit) => {
        await pipe.drain();
        return existsSync(join(place.home, '.reboot')) ? { kind: 'reboot' } : exit;
      }),
      stop: async (cause = '') => {
        if (!pid) return;
        const options = { env: { ...this.inherited, BURETTE_TEST_DIR: place.home }, timeout: 30_000 };
        await capture(agent(place, 'stop', mark, cause, String(pid)), options).catch(() => undefined);
        // In case the test has broken what the agent needs.
        killTree(pid, `${mark}=1`);
      },
    };
  }

  ask(script: string): Promise<string> {
    return capture(['bash', '-c', script]);
  }

  /** Background jobs may serve a later test, so they live until now. A daemon that has left its session lives on. */
  close(): Promise<void> {
    killSessions(this.sessions, markPrefix);
    this.pipes.close();
    return Promise.resolve();
  }
}
