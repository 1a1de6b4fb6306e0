import { allCommands, usesVariable } from '../deferred.js';
import { type Rule, warning } from '../rule.js';
import type { Command } from '../script.js';
import { descendants, type Node } from '../syntax.js';

const cannotFail = /^(?:echo|printf|yes|true|:|seq|env|date)$/;
// A check fails by itself when the command before it printed nothing.
const filters = /^(?:awk|cat|cut|gzip|head|sed|sort|tail|tee|tr|true|uniq|wc|xargs|xz)$/;

/** The pipeline whose status is that of the whole command, if there is one. */
function decidingPipeline(node: Node | undefined): Node | undefined {
  if (!node || node.type === 'pipeline') return node;
  if (node.type === 'redirected_statement') return decidingPipeline(node.children[0]);
  const last = node.children.findLast(({ type }) => ![';', 'comment'].includes(type));
  return node.type === 'program' || (node.type === 'list' && node.children[1]?.type === '&&')
    ? decidingPipeline(last)
    : undefined;
}

function stagesOf(node: Node): Node[] {
  if (node.type === 'redirected_statement') return node.children.slice(0, 1).flatMap(stagesOf);
  return node.type === 'pipeline'
    ? node.children.filter(({ type }) => !type.startsWith('|')).flatMap(stagesOf)
    : [node];
}

function setsPipefail({ name = '', words }: Command): boolean {
  const at = words.findIndex(({ value }) => value === 'pipefail');
  return ['set', 'shopt', 'bash'].includes(name) && at > 0 && words[at - 1]?.pattern.startsWith('-') === true;
}

export const hiddenPipeFailure: Rule = {
  id: 'hidden-pipe-failure',
  summary:
    'Without `pipefail`, a pipe in rlRun that ends in a filter such as `tee`, or in a `grep` that is expected to find nothing. It passes even if the command before it fails.',
  bad: 'rlRun "make check | tee check.log"',
  good: 'set -o pipefail\nrlRun "make check | tee check.log"',
  check: ({ script, scripts, calls }) =>
    (allCommands(scripts).some(setsPipefail) || /^#!.*pipefail/.test(script.text) ? [] : calls).flatMap(
      ({ inner, operands: [, status] }) => {
        const node = decidingPipeline(inner);
        if (!inner || !node || usesVariable({ nodes: descendants(inner) }, /^PIPESTATUS$/)) return [];
        const names = stagesOf(node).map((stage) => script.commands.get(stage)?.name ?? '');
        const last = names.pop() ?? '';
        const expected = status ? status.value : '0';
        const hides = (expected === '0' && filters.test(last)) || (expected === '1' && /^[ef]?grep$/.test(last));
        return hides && names.some((name) => !cannotFail.test(name))
          ? warning(
              { node },
              `only the status of ${last} counts, so a failure before it is hidden; add set -o pipefail`,
            )
          : [];
      },
    ),
};
