// One sandbox. shell/harness/fresh/sandbox.sh makes its namespaces, and each command enters them.
import { readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { execa } from 'execa';
import { join as shellWords } from 'shlex';
import { shellDirectory } from '../../../paths.js';
import { startProgram } from '../../transports/commands.js';
import type { Started, StartOptions } from '../../transports/transport.js';
import { Daemon } from '../daemon.js';
import type { Instance } from '../maker.js';
import { isInstalled } from '../tools.js';

export interface Plot {
  /** The process that holds the file system with the layers. */
  readonly keeper: number;
  /** The sandbox's folder in that, and its name. */
  readonly folder: string;
  readonly name: string;
  /** The path of each volume, by its index. */
  readonly targets: readonly string[];
  readonly hostname: string;
  readonly hasOwnNetwork: boolean;
  readonly variables: NodeJS.ProcessEnv;
}

/** The descriptors on which sandbox.sh holds the namespaces. */
const descriptors = { user: 20, mount: 21, net: 22, uts: 23, ipc: 24 };

/** The path at which this process finds one of the keeper's. */
export const throughKeeper = (keeper: number, path: string): string => `/proc/${keeper}/root${path}`;

export class Sandbox implements Instance {
  readonly program = 'nsenter';
  readonly hasInit = false;
  private daemon?: Daemon;
  /** The words that run a command inside. */
  private entrance: readonly string[] = ['false'];
  private isFrozen = false;

  constructor(private readonly plot: Plot) {}

  get shell(): string[] {
    return [...this.entrance, 'sh', '-c'];
  }

  async boot(signal?: AbortSignal): Promise<void> {
    const { keeper, folder, hostname, hasOwnNetwork } = this.plot;
    this.daemon = new Daemon([
      ...['nsenter', `--mount=/proc/${keeper}/ns/mnt`],
      ...['unshare', '--mount', '--propagation=private', '--pid', '--fork', '--kill-child'],
      ...['bash', `${shellDirectory}/harness/fresh/sandbox.sh`, folder, '--hostname', hostname],
      ...(hasOwnNetwork ? ['--unshare-net'] : []),
    ]);
    const [, first = ''] = await this.daemon.until(/^ready (\d+)\n/m, signal);
    const held = Object.entries(descriptors).filter(([kind]) => kind !== 'net' || hasOwnNetwork);
    const options = held.map(([kind, descriptor]) => `--${kind}=/proc/${first}/fd/${descriptor}`);
    this.entrance = ['nsenter', `--pid=/proc/${first}/ns/pid`, ...options, '--'];
  }

  start(command: readonly string[], options?: StartOptions): Started {
    return startProgram([...this.entrance, ...command], options, this.plot.variables);
  }

  async attach(command: readonly string[]): Promise<void> {
    // A shell needs a terminal of the sandbox's own for its job control.
    const words = isInstalled('script') ? ['script', '-qec', shellWords([...command]), '/dev/null'] : command;
    const [program = '', ...args] = [...this.entrance, ...words];
    const env = { ...this.plot.variables, SHELL: '/bin/sh' };
    await execa(program, args, { stdio: 'inherit', env, extendEnv: false, reject: false });
  }

  async restart(): Promise<void> {
    await this.halt();
    await this.boot();
  }

  touchedPaths(): Promise<string[]> {
    const { keeper, folder, targets } = this.plot;
    const upper = asBytes(throughKeeper(keeper, `${folder}/upper`));
    const paths = targets.flatMap((target, index) =>
      pathsBelow(`${upper}/${index}`).map((path) => asBytes(target).replace(/\/$/, '') + path),
    );
    return Promise.resolve(paths);
  }

  async freeze(): Promise<string> {
    await this.halt();
    this.isFrozen = true;
    return `${this.plot.name}/upper`;
  }

  async close(): Promise<void> {
    await this.halt();
    if (this.isFrozen) return;
    // This only frees memory sooner: all of it goes with the keeper.
    await rm(throughKeeper(this.plot.keeper, this.plot.folder), { recursive: true }).catch(() => undefined);
  }

  /** Once the first process has ended, its id may be another's. */
  private async halt(): Promise<void> {
    this.entrance = ['false'];
    await this.daemon?.stop(10);
  }
}

const asBytes = (path: string): string => Buffer.from(path).toString('latin1');

/** Each starts with a slash. */
function pathsBelow(folder: string): string[] {
  try {
    const entries = readdirSync(Buffer.from(folder, 'latin1'), { withFileTypes: true, encoding: 'latin1' });
    return entries.flatMap((entry) => {
      const inner = entry.isDirectory() ? pathsBelow(`${folder}/${entry.name}`) : [];
      return ['', ...inner].map((path) => `/${entry.name}${path}`);
    });
  } catch {
    // A process that still runs has removed it.
    return [];
  }
}
