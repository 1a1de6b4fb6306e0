import { type Call, error, type Rule, warning } from '../rule.js';

/** Whether the call still does what it says once its unknown options are gone. The value of one would become an operand. */
function survivesDropping({ name, operands, signature }: Call): boolean {
  const drops =
    /^rl(?:Run|Wait\w*|(?:Un)?[hH]ash|FileSubmit|\w*Mount|Rpm(?:Install|Download)|FetchSrcForInstalled)$/.test(name);
  return drops && operands.length >= signature.fewest && operands.length <= signature.most;
}

export const unknownOption: Rule = {
  id: 'unknown-option',
  summary:
    "An option that the function does not have, a comment where grep's options belong, or a type of phase that is neither FAIL nor WARN. An option that the function just drops is a warning.",
  bad: 'rlRun -x "make check"',
  good: 'rlRun -s "make check"',
  check: ({ calls }) =>
    calls.flatMap((call) => {
      const { name, signature, unknownOptions, operands } = call;
      const complain = survivesDropping(call) ? warning : error;
      const complaints = unknownOptions.map((word) =>
        complain(word, `${name} has no option ${word.pattern}: ${signature.entry.synopses.join(', or ')}`),
      );
      const [first, , third] = operands;
      if (
        /^rlAssert(?:Not)?Grep$/.test(name) &&
        third &&
        /^[a-z\d]/i.test(third.pattern) &&
        !operands.some(({ splits }) => splits)
      ) {
        complaints.push(error(third, `the third argument of ${name} is grep's options, not a comment or a status`));
      }
      if (name === 'rlPhaseStart' && first?.value !== undefined && !['FAIL', 'WARN'].includes(first.value)) {
        complaints.push(error(first, `the type of a phase is FAIL or WARN, not '${first.value}'`));
      }
      return complaints;
    }),
};
