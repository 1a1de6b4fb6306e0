import { type Rule, warning } from '../rule.js';

export const parseError: Rule = {
  id: 'parse-error',
  summary:
    'A statement that does not parse, and so is not checked. The rest of the script is. Where its very structure does not parse, each call is still checked by itself. The parser rejects a few things that bash accepts, so this is a warning: `bash -n` has the last word.',
  bad: 'if true; then rlPass',
  good: 'if true; then rlPass; fi',
  check: ({ script: { gaps, errorAt } }) => [
    ...gaps.map(({ from }) => warning({ node: { at: from } }, 'this statement does not parse, so it is not checked')),
    ...(errorAt === undefined
      ? []
      : [warning({ node: { at: errorAt } }, 'this does not parse as bash, so only single calls are checked')]),
  ],
};
