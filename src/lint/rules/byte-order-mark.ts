import { error, type Rule } from '../rule.js';

export const byteOrderMark: Rule = {
  id: 'byte-order-mark',
  summary:
    'A byte-order mark, which the bad example has before its first line. bash takes it for a part of the first word, so neither a `#!` line nor a command there works.',
  bad: '\ufeffrlJournalStart\nrlJournalEnd',
  good: 'rlJournalStart\nrlJournalEnd',
  check: ({ hasByteOrderMark }) =>
    hasByteOrderMark
      ? [
          error(
            { node: { at: 0 } },
            'the file starts with a byte-order mark, which bash cannot run; save it as UTF-8 without one',
          ),
        ]
      : [],
};
