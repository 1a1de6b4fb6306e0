// Decides on which machine each test runs, and among which nodes.
import { dirname, join } from 'node:path';
import { describeExit, lastLine, succeeded } from '../../hosts/child.js';
import type { Fleet } from '../../hosts/fleet.js';
import { agent, type Environment, type Host } from '../../hosts/host.js';
import { buildTopology, type Topology } from '../../hosts/nodes/topology.js';
import { causeOf, InputError } from '../../io/errors.js';
import { isFile } from '../../io/input.js';
import { writeAtomically } from '../../io/output.js';
import { isInside, shownPath, upwards } from '../../io/paths.js';
import { shellDirectory } from '../../paths.js';
import type { Test, Warn } from '../test.js';

export interface Machines {
  /** For tests that name no node. */
  readonly host?: string;
  /** The address of each node. */
  readonly nodes: Environment;
  readonly nodesFile?: string;
  readonly testenvFile?: string;
  readonly install: boolean;
  readonly environment: Environment;
}

export interface Placement {
  readonly host: Host;
  readonly topology?: Topology;
  readonly workspace: string;
}

export class Placer {
  private readonly topologies = new Map<string | undefined, Promise<{ topology: Topology; workspace: string }>>();

  constructor(
    private readonly fleet: Fleet,
    private readonly machines: Machines,
    private readonly results: string,
    private readonly warn: Warn,
  ) {}

  /** The first test among some nodes also checks their packages. Throws if a node is not ready. */
  async place(test: Test): Promise<Placement> {
    const { host = 'local', nodes, testenvFile } = this.machines;
    const nodesFile = this.machines.nodesFile ?? nodesFileOf(test);
    const fallback = test.sequence?.kind === 'package' ? 'local' : host;
    if (!nodesFile && !testenvFile && Object.keys(nodes).length === 0 && !test.node)
      return { host: this.fleet.at(fallback), workspace: '' };

    const workspace = join(this.results, 'workspace', this.topologies.size > 0 ? String(this.topologies.size + 1) : '');
    const building = this.topologies.get(nodesFile) ?? this.build(nodesFile, workspace);
    this.topologies.set(nodesFile, building);
    const built = await building;
    const node =
      test.node ??
      (test.sequence ? undefined : [test.name, ...test.aliases].find((name) => built.topology.nodes.has(name)));
    const address = node === undefined ? fallback : built.topology.nodes.get(node)?.address;
    if (!address)
      throw new InputError(
        shownPath(test.source),
        `its node '${node ?? ''}' has no machine; pass --node ${node ?? ''}=HOST`,
      );
    return { ...built, host: this.fleet.at(address) };
  }

  private async build(
    nodesFile: string | undefined,
    workspace: string,
  ): Promise<{ topology: Topology; workspace: string }> {
    const { nodes: bindings, testenvFile, environment } = this.machines;
    const topology = await buildTopology(
      { nodesFile, testenvFile, bindings, environment, report: join(this.results, 'junit.xml') },
      this.fleet,
      this.warn,
    );
    writeAtomically(join(workspace, 'testenv.xml'), topology.xml(workspace));
    // One at a time, as two nodes may be one machine.
    for (const [name, { address, packages }] of topology.nodes) {
      if (packages.length === 0) continue;
      await this.require(this.fleet.at(address), packages, workspace).catch((error: unknown) => {
        throw new InputError(nodesFile ?? address, `the node '${name}': ${causeOf(error)}`);
      });
    }
    return { topology, workspace };
  }

  private async require(host: Host, packages: readonly string[], results: string): Promise<void> {
    const { install } = this.machines;
    const root = join(shellDirectory, 'plugins');
    const place = await host.open({ root, directory: root, results, files: () => ({}) });
    let said = '';
    const exit = await place.start(
      agent(place, 'require', install ? 'install' : 'check', ...packages),
      {},
      (bytes) => (said = (said + bytes.toString()).slice(-4096)),
    ).done;
    if (!succeeded(exit))
      throw new Error(`${lastLine(said) || describeExit(exit)}${install ? '' : ' (--install installs it)'}`);
  }
}

/** The nearest file called `nodes` beside or above the test, up to the folder that holds its suite. */
function nodesFileOf({ source, root }: Test): string | undefined {
  const top = isInside(root, process.cwd()) && root !== process.cwd() ? dirname(root) : root;
  const found = upwards(dirname(source))
    .filter((folder) => isInside(folder, top))
    .map((folder) => join(folder, 'nodes'))
    .find(isFile);
  return found && shownPath(found);
}
