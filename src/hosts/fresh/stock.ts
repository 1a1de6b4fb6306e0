// The prepared machines of one plan, from which each test gets its own.
import { randomBytes } from 'node:crypto';
import { basename } from 'node:path';
import { packageRoot } from '../../paths.js';
import { partsForTests } from '../remote/reached.js';
import { upload } from '../transports/archives.js';
import { runOn } from '../transports/commands.js';
import { digestOf, keyOf } from './digest.js';
import { equip } from './equip.js';
import type { FreshHost } from './host.js';
import { cachedState, keepImage, type Note, removeImage } from './images.js';
import { ownFolder, runsFolder } from './layout.js';
import type { Bench, Maker } from './maker.js';
import { Rig } from './rig.js';
import { Template } from './template.js';

/** Whether machines were prepared: wholly, in a part that is good for this run alone, or not at all. */
export type Outcome = 'prepared' | 'partly' | 'failed';

export interface Recipe {
  /** The name of its plan. */
  readonly plan?: string;
  /** All that the work depends on, apart from the folders. */
  readonly inputs: unknown;
  /** Folders of this machine that the work reads, and may change. */
  readonly folders: readonly string[];
  readonly work?: (rig: Rig) => Promise<Outcome>;
}

export class Stock {
  /** By host name. */
  templates: ReadonlyMap<string, Template> = new Map();
  /** The machines on which the work has failed, for what is to tidy up after it. */
  failed?: Rig;
  private readonly temporary: Note[] = [];

  /** `makers` has one for each host name. */
  constructor(
    private readonly makers: ReadonlyMap<string, Maker>,
    private readonly bench: Bench,
    private readonly say: (line: string) => void,
  ) {}

  /** Takes the prepared images from the cache, or else makes them. */
  async prepare(recipe: Recipe, signal: AbortSignal): Promise<void> {
    const copies = new Map(
      recipe.folders.map((folder, index) => [folder, `${ownFolder}/${index}/${basename(folder)}`]),
    );
    const hasImages = [...this.makers.values()].some(({ image }) => image);
    const key = hasImages ? this.keyOf(recipe) : undefined;
    const cached = key === undefined ? undefined : await this.cached(key);
    const needsWork = !cached && (hasImages || recipe.work !== undefined);
    const states = needsWork ? await this.make(recipe, copies, key ?? '', signal) : cached;
    if (!this.failed) this.templates = this.templatesOf(copies, states);
  }

  async close(): Promise<void> {
    await Promise.all([...this.templates.values()].map(({ pristine }) => pristine.close()));
    for (const note of this.temporary) await removeImage(note);
  }

  private templatesOf(copies: Template['copies'], states?: ReadonlyMap<string, string>): Map<string, Template> {
    return new Map([...this.makers].map(([name, maker]) => [name, new Template(maker, copies, states?.get(name))]));
  }

  private keyOf({ inputs, folders }: Recipe): string {
    return keyOf({
      images: [...this.makers].map(([name, { image }]) => [name, image?.id]),
      burette: digestOf(packageRoot, partsForTests),
      folders: folders.map((folder) => [basename(folder), digestOf(folder, ['.'])]),
      inputs,
    });
  }

  /** Machines that were prepared together are of use only together. */
  private async cached(key: string): Promise<Map<string, string> | undefined> {
    const states = new Map<string, string>();
    for (const name of this.makers.keys()) {
      const state = await cachedState(keyOf([key, name]));
      if (state === undefined) return undefined;
      states.set(name, state);
    }
    return states;
  }

  private async make(
    recipe: Recipe,
    copies: Template['copies'],
    key: string,
    signal: AbortSignal,
  ): Promise<Map<string, string>> {
    const names = new Set([...this.makers.values()].map(({ name }) => name));
    this.say(`Preparing ${[...names].join(' and ')}`);
    const rig = new Rig(this.templatesOf(copies), { isForPreparing: true, signal });
    const states = new Map<string, string>();
    try {
      const hosts = await rig.all();
      const hasNode = await Promise.all([...hosts].map(([name, host]) => this.furnish(name, host, copies)));
      const outcome = (await recipe.work?.(rig)) ?? 'prepared';
      if (outcome === 'failed') {
        this.failed = rig;
        return states;
      }
      const isLasting = outcome === 'prepared' && hasNode.every(Boolean) && !signal.aborted;
      for (const [name, host] of hosts)
        states.set(name, await this.freeze(name, host, isLasting ? key : undefined, recipe));
      return states;
    } finally {
      if (!this.failed) await rig.close();
    }
  }

  /** Returns whether it has a Node. */
  private async furnish(name: string, { transport }: FreshHost, copies: Template['copies']): Promise<boolean> {
    const maker = this.makers.get(name);
    if (!maker?.image) return true;
    const hasNode = await equip(transport, this.bench);
    if (!hasNode)
      this.bench.warn(`${maker.name} has no Node 20 and could not get one, so backups, services and YAML fail there`);
    for (const [from, to] of copies) await upload(transport, { from, paths: ['.'], to });
    return hasNode;
  }

  /** With no key, it is kept for this run alone. */
  private async freeze(
    name: string,
    { instance }: FreshHost,
    key: string | undefined,
    { plan }: Recipe,
  ): Promise<string> {
    const ownKey = keyOf([key ?? randomBytes(16), name]);
    await runOn(instance, ['rm', '-rf', '--', runsFolder]);
    const state = await instance.freeze(ownKey);
    const image = this.makers.get(name)?.image;
    if (!image) return state;
    const note: Note = { version: 1, key: ownKey, kind: image.kind, origin: image.name, plan, made: Date.now(), state };
    if (key === undefined) this.temporary.push(note);
    await keepImage(note);
    return state;
  }
}
