// What comes before and after the tests of one plan, or of a run with no plan: libraries, packages, prepare and finish.
import { join, relative } from 'node:path';
import { inOrder } from '../../fmf/values.js';
import type { Host } from '../../hosts/host.js';
import { addTo } from '../../io/collections.js';
import { describeError } from '../../io/errors.js';
import { isPackage } from '../plan/requirements.js';
import type { Test } from '../test.js';
import type { Guest, Plan, Step } from '../tmt/plan.js';
import { Scratch } from '../tmt/scratch.js';
import { World } from '../tmt/world.js';
import type { RunParts } from './run.js';
import { type StepFailure, StepRunner } from './steps.js';

/** The tests' requirements come after the ordinary phases, whose order is 50. */
const requirementsOrder = 70;

export class Preparation {
  readonly world: World;
  private readonly scratch = new Scratch();
  private readonly steps: StepRunner;
  private readonly supplied = new Map<Test, Test>();
  private hasBegun = false;

  constructor(
    private readonly plan: Plan | undefined,
    private readonly parts: RunParts,
  ) {
    this.world = new World(plan, parts.options, parts.results);
    this.steps = new StepRunner(plan, this.world, parts);
  }

  /** The test as it is to run: in a copy if it was fetched, and with all that its libraries need. */
  ready(test: Test): Test {
    return this.supplied.get(test) ?? test;
  }

  /** Gives the reason if the plan's tests must not run. */
  async prepare(tests: readonly Test[]): Promise<StepFailure | undefined> {
    try {
      this.refuseToGuessMachines();
      if (this.plan) this.copyTrees(this.plan, tests);
      await this.supplyLibraries(tests);
      const ready = tests.map((test) => this.ready(test)).filter(({ error }) => !error);
      if (this.plan) return await this.preparePlan(this.plan, ready);
      if (this.parts.options.install) await this.installAhead(ready);
      return undefined;
    } catch (error) {
      return { problem: { message: describeError(error) } };
    }
  }

  /** It runs after Ctrl-C too, and only a second one stops it. */
  async finish(): Promise<StepFailure | undefined> {
    const steps = this.hasBegun ? (this.plan?.finish ?? []) : [];
    try {
      return await this.steps.runAll('finish', steps, this.parts.abandon);
    } finally {
      await this.world.collect();
      this.scratch.remove();
    }
  }

  private refuseToGuessMachines(): void {
    const { host, nodes } = this.parts.options;
    const guest = this.plan?.guests.find(({ name, how }) => how !== 'local' && !(nodes[name] ?? host));
    if (!guest) return;
    const flag = this.plan?.guests.length === 1 ? '--host HOST' : `--node ${guest.name}=HOST`;
    throw new Error(
      `The plan asks for a machine of its own ('how: ${guest.how}'). Name one with ${flag}, or run it on this one with --host local`,
    );
  }

  private copyTrees(plan: Plan, tests: readonly Test[]): void {
    this.world.tree = this.scratch.copy(plan.root);
    const copies = new Map([...plan.cachedRoots].map((root) => [root, this.scratch.copy(root)]));
    for (const test of tests) {
      const root = test.fmf?.isInPlanTree ? this.world.tree : copies.get(test.root);
      if (root) this.supplied.set(test, { ...test, root, directory: join(root, relative(test.root, test.directory)) });
    }
  }

  private async supplyLibraries(tests: readonly Test[]): Promise<void> {
    const needy = tests.filter(({ libraries, fmf }) => libraries.length > 0 || fmf?.files.length);
    if (needy.length === 0) return;
    const { options, interrupt, warn } = this.parts;
    const [{ Shelf }, { GitCache }] = await Promise.all([import('../tmt/libraries.js'), import('../tmt/git.js')]);
    const shelf = new Shelf(new GitCache(options.install || options.fetch, interrupt), this.scratch, warn);
    for (const test of needy) this.supplied.set(test, await shelf.supply(this.ready(test)));
    this.world.shelf = shelf.folder;
  }

  private preparePlan(plan: Plan, tests: readonly Test[]): Promise<StepFailure | undefined> {
    const testsOn = ({ name }: Guest): Test[] => tests.filter(({ guest = name }) => guest === name);
    const guests = this.parts.options.install ? plan.guests : [];
    const installations = guests.flatMap((guest) => installation(testsOn(guest), [guest]));
    this.hasBegun = true;
    return this.steps.runAll('prepare', inOrder([...plan.prepare, ...installations]), this.parts.interrupt);
  }

  /** One transaction on each host. If it fails, each test still installs its own, so only the guilty ones fail. */
  private async installAhead(tests: readonly Test[]): Promise<void> {
    const byHost = new Map<Host, Test[]>();
    for (const test of tests.filter(({ requires, recommends }) => requires.length + recommends.length > 0)) {
      const placement = await this.parts.placer.place(test).catch(() => undefined);
      if (placement) addTo(byHost, placement.host, test);
    }
    for (const [host, own] of byHost) {
      for (const step of installation(own, [])) await this.steps.runOn(host, 'prepare', step, this.parts.interrupt);
    }
  }
}

/** The step that installs what these tests need, if they need anything. */
function installation(tests: readonly Test[], guests: readonly Guest[]): Step[] {
  const requires = new Set(tests.flatMap((test) => test.requires).filter(isPackage));
  const recommends = new Set(tests.flatMap((test) => test.recommends).filter(isPackage));
  const work = {
    kind: 'packages',
    requires: [...requires],
    recommends: [...recommends].filter((name) => !requires.has(name)),
  } as const;
  return requires.size + recommends.size > 0 ? [{ name: 'requirements', order: requirementsOrder, guests, work }] : [];
}
