// Makes containers, through podman.
import { causeOf, InputError } from '../../../io/errors.js';
import type { Bench, Instance, Maker, Network, Origin, Start } from '../maker.js';
import { requireTools } from '../tools.js';
import { Container } from './container.js';
import { makeNetwork, podman } from './podman.js';

type ContainerOrigin = Extract<Origin, { kind: 'container' }>;

/** What podman names when it cannot give a container a network. */
const networkTrouble = /slirp4netns|pasta|netavark|\bcni\b|iptables|\/dev\/net\/tun/i;

export async function containerMaker(bench: Bench, origin: ContainerOrigin, signal: AbortSignal): Promise<Maker> {
  requireTools('a container', ['podman']);
  try {
    return new ContainerMaker(bench, origin.image, await idOf(origin, signal));
  } catch (error) {
    throw new InputError(origin.image, causeOf(error).replace(`${origin.image}: `, ''));
  }
}

async function idOf({ image, mayPull }: ContainerOrigin, signal: AbortSignal): Promise<string> {
  try {
    return await podman(['image', 'inspect', '--format={{.Id}}', '--', image], signal);
  } catch (error) {
    const isAbsent = /image not known|no such (?:image|object)|unsupported transport/.test(causeOf(error));
    if (!isAbsent) throw error;
    if (!mayPull) throw new Error('this image is not here; --fetch or --install pulls it', { cause: error });
    return podman(['pull', '--quiet', '--', image], signal);
  }
}

class ContainerMaker implements Maker {
  readonly name: string;
  readonly image: NonNullable<Maker['image']>;
  readonly inherited = {};
  /** The images that start systemd. */
  private readonly withInit = new Set<string>();
  private initFails = false;
  private networkFails = false;

  constructor(
    private readonly bench: Bench,
    name: string,
    id: string,
  ) {
    this.name = `the container of ${name}`;
    this.image = { kind: 'container', name, id };
  }

  get keepsNetwork(): boolean {
    return !this.networkFails;
  }

  connect(hostnames: readonly string[]): Promise<Network> {
    return makeNetwork(this.bench.newPodmanName(), hostnames);
  }

  /** Only a container can tell whether its image has systemd, so the first of each image starts without. */
  async start(start: Start): Promise<Instance> {
    const image = start.state ?? this.image.id;
    if (this.withInit.has(image) && !this.initFails) return this.startWithInit(image, start);
    const plain = await this.startOnNetwork(image, start, false);
    if (!plain.offersInit || this.initFails) return plain;
    this.withInit.add(image);
    await plain.close();
    return this.startWithInit(image, start);
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  private async startWithInit(image: string, start: Start): Promise<Container> {
    try {
      return await this.startOnNetwork(image, start, true);
    } catch (error) {
      if (start.signal.aborted) throw error;
      if (!this.initFails)
        this.bench.warn(`systemd does not start in ${this.name}, which so has no services: ${causeOf(error)}`);
      this.initFails = true;
      return this.startOnNetwork(image, start, false);
    }
  }

  private async startOnNetwork(image: string, start: Start, hasInit: boolean): Promise<Container> {
    const wantsDefault = this.networkOptions(start).length === 0;
    try {
      return await this.boot(image, start, hasInit);
    } catch (error) {
      if (!wantsDefault || !networkTrouble.test(causeOf(error))) throw error;
      if (!this.networkFails)
        this.bench.warn(`podman has no network to give, so tests have only their loopback: ${causeOf(error)}`);
      this.networkFails = true;
      return this.boot(image, start, hasInit);
    }
  }

  private async boot(image: string, start: Start, hasInit: boolean): Promise<Container> {
    // A prepared image remembers the variable of the container that it was made from.
    const options = [`--hostname=${start.hostname}`, `--env=HOSTNAME=${start.hostname}`, ...this.networkOptions(start)];
    const container = new Container({
      name: this.bench.newPodmanName(),
      image,
      door: this.bench.newFolder(),
      hasInit,
      options,
    });
    await container.boot(start.signal).catch(async (error: unknown) => {
      await container.close();
      throw error;
    });
    return container;
  }

  private networkOptions({ network, hostname, isForPreparing }: Start): string[] {
    if (network) {
      const names = [...network.addresses].map(([name, address]) => `--add-host=${name}:${address}`);
      return [`--network=${network.name}`, `--ip=${network.addresses.get(hostname) ?? ''}`, ...names];
    }
    const ownName = `--add-host=${hostname}:127.0.0.1`;
    if (this.bench.sharesNetwork || (this.networkFails && isForPreparing)) return ['--network=host', ownName];
    return this.networkFails ? ['--network=none', ownName] : [];
  }
}
