// The machines of one run, and the nodes that they stand for.
import { InputError } from '../io/errors.js';
import { printable } from '../io/text.js';
import type { Host } from './host.js';
import { LocalHost } from './local/host.js';
import type { EnvElement } from './nodes/testenv.js';
import { RemoteHost } from './remote/host.js';
import { parseAddress } from './transports/ssh.js';

export class Fleet {
  readonly local = new LocalHost();
  private readonly hosts = new Map<string, Host>([['local', this.local]]);
  private readonly descriptions = new Map<Host, Promise<string>>();

  constructor(private readonly sshConfig?: string) {}

  /** The host at an address, or this machine for `local`. Nothing connects until it is used. */
  at(address: string): Host {
    const host = this.hosts.get(address) ?? new RemoteHost(address, this.sshConfig);
    this.hosts.set(address, host);
    return host;
  }

  /** A node for testenv.xml, from what its machine says of itself. */
  async describe(name: string, address: string): Promise<EnvElement> {
    const host = this.at(address);
    const script =
      'PATH=$PATH:/usr/sbin:/sbin; echo "ssh $SSH_CONNECTION"; ip -o address show scope global; lsblk -dnbpo TYPE,NAME,SIZE; :';
    const asked = this.descriptions.get(host) ?? host.ask(script);
    this.descriptions.set(host, asked);
    const text = await asked.catch((error: unknown) => {
      throw new InputError(address, `the node '${name}' cannot be reached: ${(error as Error).message}`);
    });
    const lines = printable(text)
      .split('\n')
      .map((line) => line.trim().split(/\s+/));
    const addresses = (family: string, device?: string): string[] =>
      lines
        .filter((words) => words[2] === family && (device ?? words[1]) === words[1])
        .map((words) => words[3]?.split('/')[0] ?? '');

    // The address at which ssh arrived is the one that is known to work.
    const arrival = host.remote ? lines.find(([first]) => first === 'ssh')?.[3] : undefined;
    const internal = arrival?.includes('.') ? arrival : (addresses('inet')[0] ?? '127.0.0.1');
    const given = host.remote ? parseAddress(address).host : '';
    const external = /^[\d.]+$/.test(given) ? given : internal;
    const interfaces = [...new Set(lines.filter((words) => words[2]?.startsWith('inet')).map((words) => words[1]))].map(
      (device): EnvElement => {
        const [ip] = addresses('inet', device);
        const attributes = {
          name: device,
          'internal-ip': ip,
          'external-ip': ip === internal ? external : ip,
          ip6: addresses('inet6', device)[0],
          network: 'fixed',
        };
        return { tag: 'interface', attributes, children: [] };
      },
    );
    const disks = lines
      .filter(([type]) => type === 'disk')
      .map(([, disk, size]): EnvElement => ({
        tag: 'disk',
        attributes: { name: disk, size: `${Math.round(Number(size) / 2 ** 30)}G` },
        children: [],
      }));
    const attributes = {
      name,
      target: `ssh:${host.remote ? address : 'localhost'}`,
      'internal-ip': internal,
      'external-ip': external,
      ip6: arrival?.includes(':') ? arrival : addresses('inet6')[0],
      network: 'fixed',
    };
    return { tag: 'node', attributes, children: [...interfaces, ...disks] };
  }

  async close(): Promise<void> {
    await Promise.all([...this.hosts.values()].map((host) => host.close()));
  }
}
