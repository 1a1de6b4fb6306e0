import { type Rule, warning } from '../rule.js';

export const parseError: Rule = {
  id: 'parse-error',
  summary:
    'A script that does not parse, and so is not checked. The parser rejects a few things that bash accepts, so this is a warning: `bash -n` has the last word.',
  bad: 'if true; then rlPass',
  good: 'if true; then rlPass; fi',
  always: true,
  check: ({ script: { errorAt: at } }) =>
    at === undefined ? [] : [warning({ node: { at } }, 'this does not parse as bash, so the file is not checked')],
};
