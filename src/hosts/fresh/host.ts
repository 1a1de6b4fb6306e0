// A machine that the run has made.
import { randomBytes } from 'node:crypto';
import { shellDirectory } from '../../paths.js';
import type { FindLeftovers, MadeMachine, Site } from '../host.js';
import { ReachedHost } from '../remote/reached.js';
import { planFolder, runsFolder } from './layout.js';
import { Watcher } from './leftovers/watcher.js';
import type { Instance } from './maker.js';
import type { Template } from './template.js';

export class FreshHost extends ReachedHost {
  readonly isDisposable = true;
  readonly base = `${runsFolder}/${randomBytes(4).toString('hex')}`;
  readonly library: string;
  readonly inherited: NodeJS.ProcessEnv;
  readonly made: MadeMachine;
  private readonly watcher?: Watcher;

  constructor(
    readonly instance: Instance,
    private readonly template: Template,
    { hostname, ip }: Pick<MadeMachine, 'hostname' | 'ip'>,
  ) {
    super(template.maker.name, instance);
    this.library = template.library;
    this.inherited = template.maker.inherited;
    const touchedPaths = instance.touchedPaths?.bind(instance);
    const watcher = touchedPaths && new Watcher(this, { touchedPaths, hasInit: instance.hasInit }, template.pristine);
    this.watcher = watcher;
    this.made = { hostname, ip, shell: instance.shell, watch: watcher && ((folder) => this.watch(watcher, folder)) };
  }

  override share(folder: string): Promise<string> {
    const isThere = !this.template.maker.image;
    if (isThere) return Promise.resolve(folder);
    if (folder === `${shellDirectory}/plugins`) return Promise.resolve(`${this.library}/plugins`);
    const prepared = this.template.copies.get(folder);
    return prepared ? Promise.resolve(prepared) : super.share(folder);
  }

  async restarted(): Promise<void> {
    await this.watcher?.restarted();
  }

  close(): Promise<void> {
    return this.instance.close();
  }

  private async watch(watcher: Watcher, ownFolder: string): Promise<FindLeftovers> {
    const hasRunSteps = this.places.some((place) => place.hasRun);
    // If it cannot be surveyed now, the end says so.
    await watcher.begin(ownFolder, hasRunSteps).catch(() => undefined);
    return () => watcher.end();
  }

  protected install(): Promise<void> {
    return Promise.resolve();
  }

  protected homeFor({ isForPlan }: Site): string {
    return isForPlan ? planFolder : `${this.base}/test${this.places.length + 1}`;
  }
}
