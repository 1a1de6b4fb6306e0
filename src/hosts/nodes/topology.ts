// What a nodes file, a testenv.xml and --node add up to for the tests that share them.
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../io/errors.js';
import { isFile, readText } from '../../io/input.js';
import type { Fleet } from '../fleet.js';
import type { Environment } from '../host.js';
import { parseNodes } from './nodes-file.js';
import { type EnvElement, formatTestenv, Testenv } from './testenv.js';

export interface Topology {
  /** The address of each node's machine, and the packages that it needs. */
  readonly nodes: ReadonlyMap<string, { readonly address: string; readonly packages: readonly string[] }>;
  readonly variables: Environment;
  /** testenv.xml, for a test with this workspace. */
  xml(workspace: string): string;
}

export interface TopologySources {
  readonly nodesFile?: string;
  /** By default, a testenv.xml beside the nodes file. */
  readonly testenvFile?: string;
  /** From --node: the address of each node. */
  readonly bindings: Environment;
  readonly environment: Environment;
  readonly report: string;
}

export async function buildTopology(
  { nodesFile, testenvFile, bindings, environment, report }: TopologySources,
  fleet: Fleet,
  warn: (text: string) => void,
): Promise<Topology> {
  const beside = nodesFile && join(dirname(nodesFile), 'testenv.xml');
  const givenFile = testenvFile ?? (beside && isFile(beside) ? beside : undefined);
  const given = givenFile ? new Testenv(givenFile) : undefined;
  const env: NodeJS.ProcessEnv = {
    PROJECT_NAME: basename(dirname(nodesFile ?? report)),
    ...process.env,
    ...environment,
  };
  const specs = nodesFile ? parseNodes(readText(nodesFile), nodesFile, env, warn) : [];
  const names = [...new Set([...specs.map(({ name }) => name), ...(given?.nodes() ?? []), ...Object.keys(bindings)])];

  const described = await Promise.all(
    names.map(async (name) => {
      const bound = bindings[name];
      if (bound) return { address: bound, node: await fleet.describe(name, bound) };
      const node = given?.root.children.find(({ tag, attributes }) => tag === 'node' && attributes.name === name);
      const address = node && (/^ssh:(.+)/.exec(node.attributes.target ?? '')?.[1] ?? given?.nodeExternalIp(name));
      if (node && address) return { address, node };
      throw new InputError(
        nodesFile ?? givenFile ?? name,
        `the node '${name}' has no machine, and making one needs a cloud; pass --node ${name}=HOST`,
      );
    }),
  );

  const variables = described.flatMap(({ node }) => {
    const suffix = (node.attributes.name ?? '').toUpperCase().replace(/\W/g, '_');
    const value = (key: string): string =>
      [node, ...node.children].map(({ attributes }) => attributes[key]).find(Boolean) ?? '';
    return Object.entries({ TARGET: 'target', EXTERNAL_IP: 'external-ip', INTERNAL_IP: 'internal-ip', IP6: 'ip6' }).map(
      ([prefix, key]) => [`${prefix}_${suffix}`, value(key)] as const,
    );
  });
  // A <cloud> element holds a password, which has no place among the results.
  const networks: EnvElement[] = given?.root.children.filter(({ tag }) => tag === 'network') ?? [];
  const children = [
    ...(networks.length > 0 ? networks : [{ tag: 'network', attributes: { name: 'fixed' }, children: [] }]),
    ...described.map(({ node }) => node),
  ];
  const attributes = {
    name: env.PROJECT_NAME,
    context: env.EXECUTION_CONTEXT ?? '',
    parameters: env.TEST_PARAMETERS ?? '',
    ...given?.root.attributes,
    report,
  };
  return {
    nodes: new Map(
      described.map(({ address }, index) => [names[index] ?? '', { address, packages: specs[index]?.packages ?? [] }]),
    ),
    variables: Object.fromEntries(variables),
    xml: (workspace) => formatTestenv({ tag: 'testenv', attributes: { ...attributes, workspace }, children }),
  };
}
