import { join } from 'node:path';
import { isFile, readText } from '../../io/input.js';

/** A flag of ours, as far as its place on a command line depends on it. */
type Flags = Readonly<Record<string, { readonly type: 'option' | 'boolean' }>>;

/** No hook can have these. Any other flag of ours is younger than some hooks, which must keep their own option of that name. */
const alwaysOurs = new Set([
  ...[
    'filter',
    'tag',
    'env',
    'results',
    'jobs',
    'timeout',
    'retries',
    'fail-fast',
    'failed',
    'verbose',
    'install',
    'host',
  ],
  ...['node', 'nodes', 'testenv', 'ssh-config', 'shard', 'balance', 'subject', 'scenario', 'arch', 'label', 'dry-run'],
]);

/** As separateArguments, but an option that the hook's hook.py names is the hook's. */
export function argumentsOfTrigger(argv: readonly string[], flags: Flags): { ours: string[]; theirs: string[] } {
  const [hook = ''] = separateArguments(argv, flags).theirs;
  const file = join('hooks', hook, 'hook.py');
  const source = isFile(file) ? readText(file) : '';
  const isOurs = (name: string): boolean =>
    alwaysOurs.has(name) || !new RegExp(`add_option\\([^)]*["']--${name}["']`).test(source);
  return separateArguments(argv, Object.fromEntries(Object.entries(flags).filter(([name]) => isOurs(name))));
}

/** Separates our flags from the rest, which are the hook's name and its arguments. After `--`, all are the hook's. */
function separateArguments(argv: readonly string[], flags: Flags): { ours: string[]; theirs: string[] } {
  const ours: string[] = [];
  const theirs: string[] = [];
  const rest = [...argv];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [written, ...attached] = word.split('=');
    const flag = Object.entries(flags).find(([name]) => written === `--${name}`)?.[1];
    const takesNextWord = flag?.type === 'option' && attached.length === 0;
    if (word === '--') theirs.push(...rest.splice(0));
    else if (flag) ours.push(word, ...rest.splice(0, takesNextWord ? 1 : 0));
    else theirs.push(word);
  }
  return { ours, theirs };
}
