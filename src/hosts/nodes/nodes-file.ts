// basiliQA's `nodes` file, which lists the machines that a test needs.
import { distance } from 'fastest-levenshtein';
import { InputError } from '../../io/errors.js';

export interface NodeSpec {
  readonly name: string;
  readonly packages: string[];
}

/** What Burette does with a directive. The others are its synonyms in basiliQA. */
const meanings = {
  node: ['node', 'vm', 'host', 'machine'],
  install: ['install'],
  cloud: [
    ...['network', 'net', 'subnet', 'subnet6', 'cidr', 'cidr6', 'dhcp', 'gateway', 'gw'],
    ...['ethernet', 'eth', 'nic', 'disk', 'volume', 'model', 'flavor', 'image', 'keep'],
  ],
  software: ['repository', 'repo', 'channel', 'refresh', 'update', 'uninstall', 'remove'],
  selection: ['run'],
} as const;

type Meaning = keyof typeof meanings | 'unknown';

const warnings: Readonly<Record<Exclude<Meaning, 'node' | 'install'>, string>> = {
  cloud: 'needs a cloud, and Burette uses machines as they are',
  software: "is not honoured: set up the machine's repositories and packages yourself",
  selection: 'is not honoured: every program in bin/ runs, unless --filter chooses among them',
  unknown: 'is no directive that Burette knows, and is ignored',
};

function meaningOf(directive: string): Meaning {
  const found = Object.entries(meanings).find(([, words]) => words.some((word) => word === directive.toLowerCase()));
  return (found?.[0] ?? 'unknown') as Meaning;
}

/** A slip in a directive that counts must not pass for one of those that do not. */
const isSlip = (directive: string): boolean => ['node', 'install'].some((word) => distance(word, directive) <= 2);

/** What basiliQA's own server sets. */
const serverVariable = /^(?:PROJECT_NAME|CONTROL_PKG|(?:CHANNEL|SYSTEM|IMAGE|ARCH|FAMILY|VERSION|VARIANT)(?:_\w+)?)$/;
const variable = /\$\{(\w+)\}|\$(\w+)/g;

export function parseNodes(
  text: string,
  file: string,
  variables: NodeJS.ProcessEnv,
  warn: (text: string) => void,
): NodeSpec[] {
  const nodes: NodeSpec[] = [];
  const warned = new Set<string>();
  for (const [index, line] of text.split('\n').entries()) {
    const where = `line ${index + 1}`;
    const withoutComment = line.replace(/(?:^|\s)[#;].*/, '');
    const [directive = '', ...words] = withoutComment.trim().split(/\s+/);
    if (!directive) continue;
    const meaning = meaningOf(directive);
    const { values, unset } = expand(words, variables);
    const node = nodes.at(-1);
    if (meaning === 'node') {
      const problem = unset ? `the variable ${unset} is not set` : problemOfName(values, nodes);
      if (problem) throw new InputError(file, `${where}: ${problem}`);
      nodes.push({ name: values.join(), packages: [] });
    } else if (meaning === 'unknown' && isSlip(directive)) {
      throw new InputError(file, `${where}: unknown directive '${directive}'`);
    } else if (meaning === 'install') {
      if (!node) throw new InputError(file, `${where}: 'install' comes before any node`);
      if (unset && !serverVariable.test(unset))
        throw new InputError(file, `${where}: the variable ${unset} is not set`);
      if (unset) warn(`${file}: ${where}: the variable ${unset} is not set, so a package that it names is not checked`);
      node.packages.push(...values);
    } else if (!warned.has(directive)) {
      warn(`${file}: ${where}: '${directive}' ${warnings[meaning]}`);
      warned.add(directive);
    }
  }
  return nodes;
}

/** The words with their variables put in. One that has a variable which is not set is left out. */
function expand(words: readonly string[], variables: NodeJS.ProcessEnv): { values: string[]; unset?: string } {
  const nameIn = ([, braced, bare]: RegExpMatchArray): string => braced ?? bare ?? '';
  const unsetIn = (word: string): string | undefined =>
    [...word.matchAll(variable)].map(nameIn).find((name) => variables[name] === undefined);
  const known = words.filter((word) => unsetIn(word) === undefined).join(' ');
  const expanded = known.replace(
    variable,
    (_, braced?: string, bare?: string) => variables[braced ?? bare ?? ''] ?? '',
  );
  return { values: expanded.split(/\s+/).filter(Boolean), unset: words.map(unsetIn).find(Boolean) };
}

function problemOfName([name = '', ...extra]: readonly string[], nodes: readonly NodeSpec[]): string | undefined {
  if (!/^\w[\w.-]*$/.test(name) || extra.length > 0) {
    return 'a node needs one name, of letters, digits, dots, dashes and underscores';
  }
  return nodes.some((node) => node.name === name) ? `there is already a node '${name}'` : undefined;
}
