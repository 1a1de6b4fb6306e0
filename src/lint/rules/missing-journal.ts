import { phaseStart } from '../flow.js';
import { error, type Rule, warning } from '../rule.js';
import { isInFunction } from '../script.js';

export const missingJournal: Rule = {
  id: 'missing-journal',
  summary:
    'A test with no `rlJournalStart`, or no `rlJournalEnd`. A script with neither may be the child of another test, and gets a warning.',
  bad: 'rlJournalStart\nrlPhaseStartTest\nrlPhaseEnd',
  good: 'rlJournalStart\nrlPhaseStartTest\nrlPhaseEnd\nrlJournalEnd',
  check({ calls, allCode, opaque, sourcesLibrary }) {
    if (opaque) return [];
    const first = (pattern: RegExp): (typeof calls)[number] | undefined =>
      calls.find(({ name, node }) => pattern.test(name) && !isInFunction(node));
    const [start, end, phase] = [
      first(/^rl(?:JournalStart|StartJournal)$/),
      first(/^rlJournalEnd$/),
      first(phaseStart),
    ];
    if (start && !/\brlJournalEnd\b/.test(allCode)) {
      return [
        (/\bexec\s+[^\s\d<>{&]/.test(allCode) ? warning : error)(
          start,
          'the journal is never ended, so the test is unfinished; add rlJournalEnd',
        ),
      ];
    }
    if (/\brl(?:JournalStart|StartJournal)\b/.test(allCode)) return [];
    const message = 'the journal is never started; add rlJournalStart';
    return end
      ? [error(phase ?? end, message)]
      : phase && sourcesLibrary
        ? [warning(phase, `${message} and rlJournalEnd`)]
        : [];
  },
};
