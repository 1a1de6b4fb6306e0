// The machines of one run.
import type { Host } from './host.js';
import { LocalHost } from './local/host.js';
import { parseAddress } from './transports/address.js';

export class Fleet {
  private readonly hosts = new Map<string, Promise<Host>>([['local', Promise.resolve(new LocalHost())]]);

  constructor(private readonly sshConfig?: string) {}

  /** The host at an address, or this machine for `local`. Nothing connects until it is used. */
  at(address: string): Promise<Host> {
    const host = this.hosts.get(address) ?? this.reach(address);
    this.hosts.set(address, host);
    return host;
  }

  /** Here each kind of address gets its transport. A run on this machine alone loads none. */
  private async reach(address: string): Promise<Host> {
    const { RemoteHost } = await import('./remote/host.js');
    const { Ssh } = await import('./transports/ssh.js');
    return new RemoteHost(address, new Ssh(parseAddress(address), this.sshConfig));
  }

  async close(): Promise<void> {
    const hosts = await Promise.allSettled(this.hosts.values());
    const reached = hosts.flatMap((host) => (host.status === 'fulfilled' ? [host.value] : []));
    await Promise.all(reached.map((host) => host.close()));
  }
}
