// Makes sandboxes: copy-on-write views of this machine.
import { chmodSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { isInside } from '../../../io/paths.js';
import { packageRoot, shellDirectory } from '../../../paths.js';
import { variablesOfThisMachine } from '../../local/variables.js';
import { Daemon } from '../daemon.js';
import { ownProcess } from '../layout.js';
import type { Bench, Instance, Maker, Start } from '../maker.js';
import { requireTools } from '../tools.js';
import { makeLike, writeFittings } from './fittings.js';
import { kernelControls, othersTable, systemTable } from './mounts.js';
import { Sandbox, throughKeeper } from './sandbox.js';
import { type View, viewOfThisMachine, type Volume } from './volumes.js';

/** These name sockets and folders of this machine's session, which a sandbox does not have. */
const ofTheSession = /^(?:TMPDIR|XDG_RUNTIME_DIR|DBUS_\w+|NOTIFY_SOCKET|SSH_AUTH_SOCK|WAYLAND_DISPLAY|DISPLAY)$/;

/** What the sandboxes that show the same folders share. */
interface Ground {
  readonly view: View;
  /** The name of its folder of fittings, once they are written. */
  fittings?: string;
}

export function sandboxMaker(bench: Bench): Maker {
  if (process.getuid?.() !== 0) throw new Error('--sandbox needs root; --image runs tests in a container without it');
  requireTools('--sandbox', ['bwrap', 'unshare', 'nsenter', 'mount']);
  return new SandboxMaker(bench);
}

class SandboxMaker implements Maker {
  readonly name = 'the sandbox';
  readonly inherited = sandboxVariables();
  readonly keepsNetwork: boolean;
  private readonly store: string;
  private readonly keeper: Daemon;
  private readonly controls = kernelControls.filter((name) => existsSync(`/proc/${name}`));
  private ground: Ground = { view: viewOfThisMachine([]) };
  private made = 0;

  constructor(private readonly bench: Bench) {
    this.keepsNetwork = bench.sharesNetwork;
    this.store = bench.newFolder();
    // As a slave, it does not keep a file system busy that this machine unmounts.
    const unshare = ['unshare', '--mount', '--propagation=slave'];
    this.keeper = new Daemon([...unshare, 'bash', `${shellDirectory}/harness/fresh/keeper.sh`, this.store]);
  }

  show(folders: readonly string[]): void {
    const here = folders.some((folder) => isInside(folder, '.')) ? ['.'] : [];
    const libraries = this.inherited.BEAKERLIB_LIBRARY_PATH?.split(':').filter(Boolean) ?? [];
    const besides = [...here, ...libraries, homedir()].map((folder) => resolve(folder));
    // The user may be in /tmp by chance, and the sandbox's should then still be empty.
    const wanted = [...folders, packageRoot, dirname(process.execPath), ...besides.filter((each) => each !== '/tmp')];
    this.ground = { view: viewOfThisMachine(wanted.map((folder) => resolve(folder))) };
  }

  async start({ state, hostname, isForPreparing, signal }: Start): Promise<Instance> {
    await this.keeper.until(/^ready$/m, signal);
    const { view } = this.ground;
    const volumes = [...view.system, ...view.others];
    const name = String(++this.made);
    const folder = join(this.store, name);
    const layers = { folder, below: [...(state ? [state] : []), this.fittingsFor(hostname)] };

    for (const part of ['root', 'upper']) mkdirSync(this.reach(name, part), { recursive: true });
    volumes.forEach((volume, index) => this.makeUpperLayer(name, volume, String(index), state));
    writeFileSync(this.reach(name, 'system.fstab'), systemTable(view, layers, this.controls));
    writeFileSync(this.reach(name, 'others.fstab'), othersTable(view, layers));

    const sandbox = new Sandbox({
      keeper: this.keeper.pid,
      folder,
      name,
      targets: volumes.map(({ target }) => target),
      hostname,
      hasOwnNetwork: !isForPreparing && !this.bench.sharesNetwork,
      variables: { ...this.inherited, ...ownProcess },
    });
    await sandbox.boot(signal).catch(async (error: unknown) => {
      await sandbox.close();
      throw error;
    });
    return sandbox;
  }

  close(): Promise<void> {
    return this.keeper.stop(10);
  }

  private reach(...names: string[]): string {
    return throughKeeper(this.keeper.pid, join(this.store, ...names));
  }

  private fittingsFor(hostname: string): string {
    if (this.ground.fittings === undefined) {
      const name = `fittings${this.made}`;
      writeFittings(this.reach(name), this.ground.view, hostname);
      this.ground.fittings = name;
    }
    return this.ground.fittings;
  }

  /** The top of an overlay has the owner and mode of its upper layer. */
  private makeUpperLayer(name: string, { source }: Volume, index: string, state?: string): void {
    const upper = this.reach(name, 'upper', index);
    const original = typeof source === 'object' ? source.folder : this.reach(source);
    makeLike(upper, state ? this.reach(state, index) : original);
    if (source === 'empty' && !state) chmodSync(upper, 0o1777);
    mkdirSync(this.reach(name, 'work', index), { recursive: true });
  }
}

function sandboxVariables(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(variablesOfThisMachine()).filter(([name]) => !ofTheSession.test(name)));
}
