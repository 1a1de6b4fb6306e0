import { countRuns } from '../deferred.js';
import { type Call, error, type Rule, warning } from '../rule.js';
import { type Command, isInFunction, type Script } from '../script.js';
import { ancestorsOf, field, type Node } from '../syntax.js';
import { knownText } from '../words.js';

function mayCapture({ name, words }: Call): boolean {
  const maybeOption = words.some(
    (word, index) =>
      word.value === undefined && /^-?$/.test(knownText(word)) && (word.splits || (index === 0 && words.length > 1)),
  );
  return name === 'rlRun' && (maybeOption || words.some(({ value }) => /^-[tlc]*s[tlcs]*$/.test(value ?? '')));
}

function removes(command: Command | undefined, { commands }: Script): boolean {
  const [first] = command?.inner?.children ?? [];
  return command?.name === 'rm' || (first !== undefined && commands.get(first)?.name === 'rm');
}

const loopsAround = (node: Node): Node[] =>
  ancestorsOf(node).filter(({ type }) => /^(?:for|c_style_for|while)_statement$/.test(type));

export const logWithoutCapture: Rule = {
  id: 'log-without-capture',
  summary: '`$rlRun_LOG` with no `rlRun -s` before it.',
  bad: 'rlRun "ls"\nrlAssertGrep README "$rlRun_LOG"',
  good: 'rlRun -s "ls"\nrlAssertGrep README "$rlRun_LOG"',
  check({ script, scripts, calls, opaque, isTest }) {
    const captures = calls.filter(mayCapture);
    // One that is not among the calls stands in a string, or in another file.
    const hasHiddenRun = countRuns(scripts, /^rlRun$/) > calls.filter(({ name }) => name === 'rlRun').length;
    const isAssigned = script.nodes.some(
      (node) => node.type === 'variable_assignment' && field(node, 'name')?.text === 'rlRun_LOG',
    );
    if (!isTest || opaque || hasHiddenRun || isAssigned) return [];
    const uses = script.nodes.filter(
      ({ type, text }) => type.endsWith('expansion') && /^\$(?:rlRun_LOG|\{rlRun_LOG(?:\[\w+\])?\})$/.test(text.trim()),
    );
    return uses.flatMap((node) => {
      const [above, loops] = [ancestorsOf(node), loopsAround(node)];
      const precedes = (capture: Call): boolean =>
        isInFunction(node) ||
        isInFunction(capture.node) ||
        loopsAround(capture.node).some((loop) => loops.includes(loop)) ||
        (capture.node.at < node.at && !above.includes(capture.node));
      if (captures.some(precedes)) return [];
      // A test for it, or its removal, checks nothing else than it says.
      const isHarmless = above.some(
        (each) => each.type === 'test_command' || removes(script.commands.get(each), script),
      );
      return (isHarmless ? warning : error)({ node }, '$rlRun_LOG is not set: there is no rlRun -s before this');
    });
  },
};
