// The machines of one run.
import type { Workshop } from './fresh/workshop.js';
import type { Host, Hosts } from './host.js';
import { LocalHost } from './local/host.js';
import { parseAddress } from './transports/address.js';

export interface FleetOptions {
  readonly sshConfig?: string;
  /** The machines that the run makes share the network of this one. */
  readonly network?: boolean;
}

export class Fleet implements Hosts {
  private readonly hosts = new Map<string, Promise<Host>>([['local', Promise.resolve(new LocalHost())]]);
  private opened?: Promise<Workshop>;

  constructor(
    private readonly options: FleetOptions,
    /** It changes once the run shows its progress. */
    public warn: (text: string) => void,
  ) {}

  /** The host at an address, or this machine for `local`. Nothing connects until it is used. */
  at(address: string): Promise<Host> {
    const host = this.hosts.get(address) ?? this.reach(address);
    this.hosts.set(address, host);
    return host;
  }

  /** Where throw-away machines are made. */
  workshop(): Promise<Workshop> {
    this.opened ??= import('./fresh/workshop.js').then(
      ({ Workshop }) => new Workshop(this.options.network ?? false, (text) => this.warn(text)),
    );
    return this.opened;
  }

  /** A run on this machine alone loads no transport. */
  private async reach(address: string): Promise<Host> {
    const { RemoteHost } = await import('./remote/host.js');
    const { Ssh } = await import('./transports/ssh.js');
    return new RemoteHost(address, new Ssh(parseAddress(address), this.options.sshConfig));
  }

  async close(): Promise<void> {
    const hosts = await Promise.allSettled(this.hosts.values());
    const reached = hosts.flatMap((host) => (host.status === 'fulfilled' ? [host.value] : []));
    await Promise.all(reached.map((host) => host.close()));
    await (await this.opened)?.close();
  }
}
