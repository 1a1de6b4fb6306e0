// What `adjust` and `when` are decided by.
import { machine } from 'node:os';
import { isFile, readText } from '../io/input.js';

/** The values of each dimension. */
export type Context = ReadonlyMap<string, readonly string[]>;

/** From the words of --context. `distro=a,b` gives two values, and so does naming a dimension twice. */
export function parseContext(pairs: readonly string[] = []): Context {
  const context = new Map<string, string[]>();
  for (const pair of pairs) {
    const [, dimension, text = ''] = /^([\w-]+)=(.*)$/s.exec(pair) ?? [];
    const values = text.split(',').map((value) => value.trim());
    if (!dimension || values.includes('')) throw new Error(`--context must be KEY=VALUE, not '${pair}'`);
    context.set(dimension, [...(context.get(dimension) ?? []), ...values]);
  }
  return context;
}

/** A later context replaces whole dimensions of an earlier one. */
export const layered = (...contexts: readonly Context[]): Context => new Map(contexts.flatMap((each) => [...each]));

/** `arch` and `distro`, from what `uname -m` prints and the text of os-release. */
export function machineContext(arch: string, osRelease: string): Context {
  const distro = distroIn(osRelease);
  return layered(new Map([['arch', [arch]]]), new Map(distro ? [['distro', [distro]]] : []));
}

export function localContext(): Context {
  const file = ['/etc/os-release', '/usr/lib/os-release'].find(isFile);
  return machineContext(machine(), file ? readText(file) : '');
}

/** As Fedora's CI spells it: fedora-41, fedora-rawhide, centos-stream-9 or rhel-9.4. */
function distroIn(osRelease: string): string | undefined {
  const field = (name: string): string => new RegExp(`^${name}=["']?([^"'\n]*)`, 'm').exec(osRelease)?.[1] ?? '';
  if (!field('ID')) return undefined;
  const stream = /\bStream\b/.test(field('NAME')) ? 'stream' : '';
  const isRawhide = field('REDHAT_BUGZILLA_PRODUCT_VERSION') === 'rawhide';
  return [field('ID'), stream, isRawhide ? 'rawhide' : field('VERSION_ID')].filter(Boolean).join('-');
}
