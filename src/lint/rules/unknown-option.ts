import { error, type Rule } from '../rule.js';

export const unknownOption: Rule = {
  id: 'unknown-option',
  summary:
    "An option that the function does not have, a comment where grep's options belong, or a type of phase that is neither FAIL nor WARN.",
  bad: 'rlRun -x "make check"',
  good: 'rlRun -s "make check"',
  check: ({ calls }) =>
    calls.flatMap(({ name, signature, unknownOptions, operands }) => {
      const complaints = unknownOptions.map((word) =>
        error(word, `${name} has no option ${word.pattern}: ${signature.entry.synopses.join(', or ')}`),
      );
      const [first, , third] = operands;
      if (
        /^rlAssert(?:Not)?Grep$/.test(name) &&
        third &&
        /^[a-z]/i.test(third.pattern) &&
        !operands.some(({ splits }) => splits)
      ) {
        complaints.push(error(third, `the third argument of ${name} is grep's options, not a comment`));
      }
      if (name === 'rlPhaseStart' && first?.value !== undefined && !['FAIL', 'WARN'].includes(first.value)) {
        complaints.push(error(first, `the type of a phase is FAIL or WARN, not '${first.value}'`));
      }
      return complaints;
    }),
};
