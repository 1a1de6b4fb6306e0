// basiliQA's `nodes` file, which lists the machines that a test needs.
import { InputError } from '../io/errors.js';

export interface NodeSpec {
  readonly name: string;
  readonly packages: string[];
}

const cloudDirectives = ['network', 'subnet', 'subnet6', 'dhcp', 'gateway', 'ethernet', 'disk', 'model', 'image'];
const ignoredDirectives = ['repository', 'refresh'];

export function parseNodes(
  text: string,
  file: string,
  variables: NodeJS.ProcessEnv,
  warn: (text: string) => void,
): NodeSpec[] {
  const nodes: NodeSpec[] = [];
  const warned = new Set<string>();
  for (const [index, line] of text.split('\n').entries()) {
    const fail = (cause: string): never => {
      throw new InputError(file, `line ${index + 1}: ${cause}`);
    };
    const [directive = '', ...rest] = line
      .replace(/(?:^|\s)[#;].*/, '')
      .trim()
      .split(/\s+/);
    const values = (): string[] =>
      rest
        .join(' ')
        .replace(
          /\$\{(\w+)\}|\$(\w+)/g,
          (_, braced?: string, bare?: string) =>
            variables[braced ?? bare ?? ''] ?? fail(`the variable ${braced ?? bare ?? ''} is not set`),
        )
        .split(/\s+/)
        .filter(Boolean);
    if (directive === 'node') {
      const [name = '', ...extra] = values();
      if (!/^\w[\w.-]*$/.test(name) || extra.length > 0)
        fail('a node needs one name, of letters, digits, dots, dashes and underscores');
      if (nodes.some((node) => node.name === name)) fail(`there is already a node '${name}'`);
      nodes.push({ name, packages: [] });
    } else if (directive === 'install') {
      (nodes.at(-1) ?? fail("'install' comes before any node")).packages.push(...values());
    } else if (cloudDirectives.includes(directive) || ignoredDirectives.includes(directive)) {
      const why = cloudDirectives.includes(directive)
        ? 'needs a cloud, and Burette uses machines as they are'
        : "is not honoured: set up the machine's repositories yourself";
      if (!warned.has(directive)) warn(`${file}: line ${index + 1}: '${directive}' ${why}`);
      warned.add(directive);
    } else if (directive) {
      fail(`unknown directive '${directive}'`);
    }
  }
  return nodes;
}
