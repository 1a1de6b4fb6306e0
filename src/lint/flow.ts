// Follows which phases may be open at each point of a test. It reports only what holds on every path, and gives up as
// soon as something that it cannot see might open or close a phase.
import { mayRun, nodesRunning, usesVariable } from './deferred.js';
import type { Command, Script } from './script.js';
import { isLibrarySource, isSource, type Surroundings } from './surroundings.js';
import { descendants, field, type Node } from './syntax.js';

/** Each stack of open phases that is possible. None if the point cannot be reached, and undefined if anything is. */
type Paths = readonly (readonly Command[])[] | undefined;

export interface PhaseFindings {
  readonly unclosed: ReadonlySet<Command>;
  readonly outside: ReadonlySet<Command>;
  readonly strayEnds: ReadonlySet<Command>;
}

export const phaseStart = /^(?:rlPhaseStart(?:Setup|Test|Cleanup)?|rljAddPhase)$/;
export const phaseEnd = /^(?:rlPhaseEnd|rljClosePhase)$/;
const phaseCommand = /^(?:rlPhase(?:Start\w*|End)|rlj(?:Add|Close)Phase)$/;
// rlFail is left out: outside a phase it is a way to fail on purpose.
const assert = /^(?:rlRun|rlPass|rlAssert\w+)$/;
const harmless =
  /^(?:rl[A-Zj]\w*|:|\[|cat|cd|chmod|cp|date|echo|export|false|grep|ln|ls|mkdir|mktemp|mv|popd|printf|pushd|read|rm|sed|set|shift|sleep|test|touch|true|uname)$/;

function union(...all: readonly Paths[]): Paths {
  if (all.includes(undefined)) return undefined;
  const stacks = new Map(
    all.flatMap((paths) => paths ?? []).map((stack) => [stack.map(({ node }) => node.at).join(), stack]),
  );
  return stacks.size > 32 ? undefined : [...stacks.values()];
}

const fallsThrough = (item: Node): boolean => item.children.some(({ type }) => type === ';&' || type === ';;&');

export function followPhases(script: Script, surroundings: Surroundings): PhaseFindings {
  return new Flow(script, surroundings).run();
}

class Flow {
  private readonly unclosed = new Set<Command>();
  private readonly outside = new Set<Command>();
  private readonly strayEnds = new Set<Command>();
  private readonly calling: Node[] = [];
  /** The paths that have left the innermost loop, or function, early. */
  private broken: Paths = [];
  private returned: Paths = [];
  private reporting = true;
  private steps = 0;
  private readonly foreignFunctions: ReadonlySet<string>;
  private readonly phasesElsewhere: boolean;
  private readonly phasesInFunctions: boolean;
  /** The nodes that open or close a phase somewhere inside them, and those that may leave their shell or function. */
  private readonly withPhases: ReadonlySet<Node>;
  private readonly withExits: ReadonlySet<Node>;

  constructor(
    private readonly script: Script,
    private readonly surroundings: Surroundings,
  ) {
    const others = surroundings.scripts.filter((other) => other !== script);
    this.foreignFunctions = new Set(others.flatMap(({ functions }) => [...functions.keys()]));
    this.phasesElsewhere = surroundings.opaque || mayRun(others, phaseCommand);
    this.withPhases = nodesRunning(script, phaseCommand);
    this.withExits = nodesRunning(script, /^(?:exit|rlDie|return)$/);
    this.phasesInFunctions = [...script.functions.values()].some((definition) => this.withPhases.has(definition));
  }

  run(): PhaseFindings {
    const replaced = [...this.script.functions.keys(), ...this.foreignFunctions].some((name) =>
      phaseCommand.test(name),
    );
    const paths =
      replaced || usesVariable(this.script, /^BEAKERLIB_NESTED_PHASES$/)
        ? undefined
        : this.visit(this.script.root, [[]]);
    if (!mayRun([this.script], /^trap$/)) this.noteUnclosed(paths);
    return { unclosed: this.unclosed, outside: this.outside, strayEnds: this.strayEnds };
  }

  private noteUnclosed(paths: Paths): void {
    for (const start of this.reporting ? (paths?.[0] ?? []) : [])
      if (paths?.every((stack) => stack.includes(start))) this.unclosed.add(start);
  }

  private sequence(nodes: readonly Node[], paths: Paths): Paths {
    return nodes.reduce((now, node) => this.visit(node, now), paths);
  }

  private visit(node: Node, paths: Paths): Paths {
    if (!paths || paths.length === 0 || ++this.steps > 500_000) return this.steps > 500_000 ? undefined : paths;
    switch (node.type) {
      case 'function_definition':
        return paths;
      case 'gap':
        return this.unknownCommand(node, paths);
      case 'command':
        return this.command(node, this.sequence(node.children, paths));
      case 'list':
        return this.list(node, paths);
      case 'if_statement':
        return this.branches(node.children, paths);
      case 'case_statement':
        // One item may fall through to the next.
        return node.children.some(fallsThrough) && this.withPhases.has(node)
          ? undefined
          : union(
              paths,
              ...node.children.filter(({ type }) => type === 'case_item').map((item) => this.visit(item, paths)),
            );
      case 'for_statement':
      case 'c_style_for_statement':
      case 'while_statement':
        return this.loop(node, paths);
      case 'subshell':
      case 'command_substitution':
      case 'pipeline': {
        // Phases are shared with subshells, but an exit there ends only the subshell.
        const after = this.sequence(node.children, paths);
        if (!this.withExits.has(node)) return after;
        return this.withPhases.has(node) ? undefined : union(paths, after);
      }
      default:
        return this.sequence(node.children, paths);
    }
  }

  private list({ children: [left, operator, ...right] }: Node, paths: Paths): Paths {
    const first = left ? this.visit(left, paths) : paths;
    const last = left?.type === 'list' && left.children[1]?.type === '&&' ? undefined : left;
    const name = (last && this.script.commands.get(last)?.name) ?? '';
    // These return 0, which tests rely on to write `rlPhaseStartTest && { ...; }`.
    if (phaseStart.test(name) || name === 'rlJournalStart')
      return operator?.type === '&&' ? this.sequence(right, first) : first;
    return union(first, this.sequence(right, first));
  }

  private branches(children: readonly Node[], paths: Paths): Paths {
    const ends: Paths[] = [];
    let untaken = paths;
    const clause = (nodes: readonly Node[]): void => {
      const then = nodes.findIndex(({ type }) => type === 'then');
      untaken = this.sequence(nodes.slice(0, then + 1), untaken);
      ends.push(this.sequence(nodes.slice(then + 1), untaken));
      if (then < 0) untaken = [];
    };
    const isClause = ({ type }: Node): boolean => type.endsWith('_clause');
    clause(children.filter((child) => !isClause(child)));
    for (const other of children.filter(isClause)) clause(other.children);
    return union(untaken, ...ends);
  }

  private loop(node: Node, paths: Paths): Paths {
    const [outer, reporting] = [this.broken, this.reporting];
    const round = (from: Paths): Paths => {
      this.broken = [];
      const after = this.sequence(node.children, from);
      return union(after, this.broken);
    };
    // First find all the ways in which a round may begin, and only then judge one.
    this.reporting = false;
    const entry = union(paths, round(paths));
    this.reporting = reporting;
    const after = round(entry);
    this.broken = this.leavesSeveralLoops(node) ? union(outer, after) : outer;
    const runs =
      node.type === 'for_statement' &&
      node.children.some((child) => child.field === 'value' && !/[$`*?]/.test(child.text));
    return runs ? after : union(paths, after);
  }

  private command(node: Node, paths: Paths): Paths {
    const command = this.script.commands.get(node);
    if (!command || !paths) return paths;
    const { name, inner, words } = command;
    const isOutside = this.reporting && paths.every((stack) => stack.length === 0);
    const body = name === undefined ? undefined : this.script.functions.get(name);
    if (body) return this.call(body, paths);
    if (name === undefined || name === 'eval') return this.unknownCommand(node, paths);
    if (phaseStart.test(name)) return union(paths.map((stack) => [...stack, command]));
    if (phaseEnd.test(name)) {
      if (isOutside) this.strayEnds.add(command);
      return union(paths.map((stack) => stack.slice(0, -1)));
    }
    if (name === 'rlJournalEnd') {
      // In a function or a branch it is an early way out, and closing the open phase is then its job.
      if (this.calling.length === 0 && !this.isConditional(node)) this.noteUnclosed(paths);
      return [[]];
    }
    if (name === 'exit' || name === 'rlDie') return [];
    if (name === 'return') this.returned = union(this.returned, paths);
    if (name === 'break' || name === 'continue') this.broken = union(this.broken, paths);
    if (['return', 'break', 'continue'].includes(name)) return [];
    if (assert.test(name)) {
      const after = inner ? union(this.visit(inner, paths), this.withExits.has(inner) ? paths : []) : paths;
      if (isOutside && !command.within && after?.every((stack) => stack.length === 0)) this.outside.add(command);
      return after;
    }
    // A test that reboots may go on inside a phase that its first run opened.
    if (/reboot$/.test(name)) return undefined;
    const runsOthers =
      (isSource(command) && !isLibrarySource(command)) ||
      this.foreignFunctions.has(name) ||
      (this.surroundings.opaque && !harmless.test(name));
    const passesFunction = words.some(({ value }) => this.script.functions.has(value ?? '')) && name !== 'trap';
    return (runsOthers && this.phasesElsewhere) || ((runsOthers || passesFunction) && this.phasesInFunctions)
      ? undefined
      : paths;
  }

  /** What it runs cannot be seen, so the phases are known only if nothing that it could run has any. */
  private unknownCommand(node: Node, paths: Paths): Paths {
    const inVariables = this.script.deferred.some(
      ({ origin }) => origin.type === 'variable_assignment' && this.withPhases.has(origin),
    );
    const mayChange = this.phasesElsewhere || this.phasesInFunctions || inVariables || this.withPhases.has(node);
    return mayChange ? undefined : paths;
  }

  private leavesSeveralLoops(loop: Node): boolean {
    const commands = descendants(loop).map((node) => this.script.commands.get(node));
    return commands.some(
      (command) => ['break', 'continue'].includes(command?.name ?? '') && command?.words.length === 1,
    );
  }

  private isConditional(node: Node): boolean {
    for (let child = node, above = node.parent; above; child = above, above = above.parent) {
      const guard =
        above.type === 'list' && child !== above.children[0]
          ? this.script.commands.get(above.children[0] ?? above)?.name
          : 'rlJournalStart';
      if (guard !== 'rlJournalStart' || /^(?:if|case|for|while|c_style_for)_statement$/.test(above.type)) return true;
    }
    return false;
  }

  private call(definition: Node, paths: Paths): Paths {
    const body = field(definition, 'body');
    if (!body || this.calling.includes(definition) || this.calling.length > 20)
      return this.phasesInFunctions ? undefined : paths;
    const [outer, reporting] = [this.returned, this.reporting];
    this.returned = [];
    this.calling.push(definition);
    // What a function does may hang on its arguments, so only its plain statements are judged.
    const after = body.children.reduce((now, statement) => {
      this.reporting = reporting && statement.type === 'command' && this.returned?.length === 0;
      return this.visit(statement, now);
    }, paths);
    this.calling.pop();
    const all = union(after, this.returned);
    [this.returned, this.reporting] = [outer, reporting];
    return all;
  }
}
