import { error, type Rule } from '../rule.js';

export const assertOutsidePhase: Rule = {
  id: 'assert-outside-phase',
  summary: 'An assert where no phase can be open. It fails the test, even if it passes.',
  bad: 'rlJournalStart\nrlRun true\nrlJournalEnd',
  good: 'rlJournalStart\nrlPhaseStartTest\nrlRun true\nrlPhaseEnd\nrlJournalEnd',
  check: ({ phases }) =>
    [...phases.outside].map((command) =>
      error(command, `${command.name ?? ''} is outside any phase, which fails the test`),
    ),
};
