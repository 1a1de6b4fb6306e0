import { error, type Rule, warning } from '../rule.js';

export const unclosedPhase: Rule = {
  id: 'unclosed-phase',
  summary: 'A phase that no path through the test closes, or an `rlPhaseEnd` with no phase to close.',
  bad: 'rlJournalStart\nrlPhaseStartSetup\nrlPhaseStartTest\nrlPhaseEnd\nrlJournalEnd',
  good: 'rlJournalStart\nrlPhaseStartSetup\nrlPhaseEnd\nrlPhaseStartTest\nrlPhaseEnd\nrlJournalEnd',
  check: ({ phases }) => [
    ...[...phases.unclosed].map((start) => error(start, 'this phase is never closed; add rlPhaseEnd')),
    ...[...phases.strayEnds].map((end) => warning(end, 'no phase is open here')),
  ],
};
