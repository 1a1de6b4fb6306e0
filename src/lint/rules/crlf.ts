import { error, type Rule } from '../rule.js';

export const crlf: Rule = {
  id: 'crlf',
  summary:
    'CRLF line ends. bash takes the carriage return for a part of the last word, and so does not find `rlPhaseEnd`.',
  bad: 'rlPass done\r',
  good: 'rlPass done',
  check: ({ carriageReturn: at }) =>
    at === undefined
      ? []
      : [error({ node: { at } }, 'the line ends in a carriage return, which bash cannot run; save the file with LF')],
};
