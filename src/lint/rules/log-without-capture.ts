import { type Call, error, type Rule, warning } from '../rule.js';
import { isInFunction } from '../script.js';
import { ancestorsOf, type Node } from '../syntax.js';
import { knownText } from '../words.js';

function mayCapture({ name, words }: Call): boolean {
  const maybeOption = words.some(
    (word, index) =>
      word.value === undefined && /^-?$/.test(knownText(word)) && (word.splits || (index === 0 && words.length > 1)),
  );
  return name === 'rlRun' && (maybeOption || words.some(({ value }) => /^-[tlc]*s[tlcs]*$/.test(value ?? '')));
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
    const hidden = (script.code.match(/\brlRun\b/g)?.length ?? 0) > calls.filter(({ name }) => name === 'rlRun').length;
    if (
      !isTest ||
      opaque ||
      hidden ||
      /\brlRun_LOG\+?=/.test(script.code) ||
      scripts.slice(1).some(({ code }) => /\brlRun/.test(code))
    )
      return [];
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
      const isHarmless = above.some(
        ({ type, text }) => type === 'test_command' || (type === 'command' && /^(?:rlRun ["'])?rm /.test(text)),
      );
      return (isHarmless ? warning : error)({ node }, '$rlRun_LOG is not set: there is no rlRun -s before this');
    });
  },
};
