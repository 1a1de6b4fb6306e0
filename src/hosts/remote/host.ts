// A machine other than this one. It needs bash, coreutils and tar.
import { randomBytes } from 'node:crypto';
import { posix, relative } from 'node:path';
import { packageRoot } from '../../paths.js';
import { type Host, machineAction, markPrefix, type Place, type Site } from '../host.js';
import { upload } from '../transports/archives.js';
import { runOn } from '../transports/commands.js';
import type { Transport } from '../transports/transport.js';
import type { Machine } from './machine.js';
import { RemotePlace } from './place.js';

const packages = ['execa', 'fast-xml-parser', 'yaml'].map((name) => `dist/packages/${name}.cjs`);
/** What a test needs of Burette. */
const parts = ['shell', 'xslt', 'dist/backend', 'dist/testenv.cjs', ...packages];

export class RemoteHost implements Host, Machine {
  readonly remote = true;
  facts: Host['facts'] = {};
  // /var/tmp outlives a reboot.
  readonly base = `/var/tmp/burette-${randomBytes(8).toString('hex')}`;
  readonly library = `${this.base}/burette/shell`;
  private installation?: Promise<void>;
  /** Where the copy of each suite lies. */
  private readonly suites = new Map<string, Promise<string>>();
  private readonly places: RemotePlace[] = [];

  constructor(
    readonly name: string,
    readonly transport: Transport,
  ) {}

  approach(): void {
    this.install().catch(() => undefined);
  }

  async open(site: Site): Promise<Place> {
    const suite = await this.share(site.root);
    const directory = posix.join(suite, relative(site.root, site.directory));
    const home = `${this.base}/test${this.places.length + 1}`;
    const place = new RemotePlace(this, site, home, directory);
    this.places.push(place);
    return place;
  }

  async share(folder: string): Promise<string> {
    await this.install();
    return this.copyOf(folder);
  }

  async ask(action: string, ...args: string[]): Promise<string> {
    await this.install();
    return runOn(this.transport, machineAction(this, action, ...args));
  }

  attach(action: string, ...args: string[]): Promise<void> {
    return this.transport.attach(machineAction(this, action, ...args));
  }

  async close(): Promise<void> {
    if (await this.isInstalled()) {
      const hasBackups = this.places.some((place) => place.leftBehind() !== undefined);
      const leave = machineAction(this, 'leave', markPrefix, hasBackups ? '' : this.base);
      // A host that is gone has nothing more to tidy.
      await runOn(this.transport, leave, 30_000).catch(() => undefined);
    }
    await this.transport.close();
  }

  /** The first use connects, and every other waits for it: they would each make a connection of their own. */
  private install(): Promise<void> {
    const { base } = this;
    this.installation ??= upload(this.transport, { from: packageRoot, paths: parts, to: `${base}/burette`, base });
    return this.installation;
  }

  private async isInstalled(): Promise<boolean> {
    try {
      await this.installation;
      return this.installation !== undefined;
    } catch {
      return false;
    }
  }

  private copyOf(root: string): Promise<string> {
    const known = this.suites.get(root);
    if (known) return known;
    const to = `${this.base}/suite${this.suites.size}/${posix.basename(root)}`;
    const copy = upload(this.transport, { from: root, paths: ['.'], to }).then(() => to);
    this.suites.set(root, copy);
    return copy;
  }
}
