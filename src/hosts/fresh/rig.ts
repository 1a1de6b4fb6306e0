// The machines that some tests get together: one, or one for each node or role, on a network of their own.
import { FreshHost } from './host.js';
import type { Network } from './maker.js';
import type { Template } from './template.js';

export interface Purpose {
  readonly isForPreparing: boolean;
  readonly signal: AbortSignal;
}

export class Rig {
  private readonly hosts = new Map<string, Promise<FreshHost>>();
  private network?: Promise<Network>;

  /** `templates` has one for each host name. */
  constructor(
    private readonly templates: ReadonlyMap<string, Template>,
    private readonly purpose: Purpose,
  ) {}

  /** It starts when it is first asked for. */
  machine(hostname: string): Promise<FreshHost> {
    const host = this.hosts.get(hostname) ?? this.start(hostname);
    this.hosts.set(hostname, host);
    return host;
  }

  /** Starts its machine now, if it has only one. The first use reports any trouble. */
  startIfSingle(): void {
    const [only, ...others] = this.templates.keys();
    if (only !== undefined && others.length === 0) this.machine(only).catch(() => undefined);
  }

  /** Starts all of them. */
  async all(): Promise<Map<string, FreshHost>> {
    const names = [...this.templates.keys()];
    return new Map(await Promise.all(names.map(async (name) => [name, await this.machine(name)] as const)));
  }

  /** Those that have started, once none is starting. */
  async running(): Promise<FreshHost[]> {
    const hosts = await Promise.allSettled(this.hosts.values());
    return hosts.flatMap((host) => (host.status === 'fulfilled' ? [host.value] : []));
  }

  async close(): Promise<void> {
    await Promise.all((await this.running()).map((host) => host.close()));
    const network = await this.network?.catch(() => undefined);
    await network?.remove();
  }

  private async start(hostname: string): Promise<FreshHost> {
    const template = this.templates.get(hostname);
    if (!template) throw new Error(`no machine is called '${hostname}'`);
    const network = this.templates.size > 1 ? await this.connect(template) : undefined;
    const instance = await template.start({ ...this.purpose, hostname, network });
    return new FreshHost(instance, template, { hostname, ip: network?.addresses.get(hostname) });
  }

  private connect({ maker }: Template): Promise<Network> {
    if (!maker.connect)
      throw new Error(`several machines on one network must be containers, and ${maker.name} is none`);
    this.network ??= maker.connect([...this.templates.keys()]);
    return this.network;
  }
}
