import { allCommands, mayRun } from '../deferred.js';
import { phaseStart } from '../flow.js';
import { error, type Rule, warning } from '../rule.js';
import { isInFunction } from '../script.js';

export const missingJournal: Rule = {
  id: 'missing-journal',
  summary:
    'A test with no `rlJournalStart`, or no `rlJournalEnd`. A script with neither may be the child of another test, and gets a warning.',
  bad: 'rlJournalStart\nrlPhaseStartTest\nrlPhaseEnd',
  good: 'rlJournalStart\nrlPhaseStartTest\nrlPhaseEnd\nrlJournalEnd',
  check({ calls, scripts, opaque, sourcesLibrary }) {
    if (opaque) return [];
    const first = (pattern: RegExp): (typeof calls)[number] | undefined =>
      calls.find(({ name, node }) => pattern.test(name) && !isInFunction(node));
    const [start, end, phase] = [
      first(/^rl(?:JournalStart|StartJournal)$/),
      first(/^rlJournalEnd$/),
      first(phaseStart),
    ];
    if (start && !mayRun(scripts, /^rlJournalEnd$/)) {
      const becomesAnother = allCommands(scripts).some(({ name, words }) => name === 'exec' && words.length > 0);
      const complain = becomesAnother ? warning : error;
      return [complain(start, 'the journal is never ended, so the test is unfinished; add rlJournalEnd')];
    }
    if (mayRun(scripts, /^rl(?:JournalStart|StartJournal)$/)) return [];
    const message = 'the journal is never started; add rlJournalStart';
    if (end) return [error(phase ?? end, message)];
    return phase && sourcesLibrary ? [warning(phase, `${message} and rlJournalEnd`)] : [];
  },
};
