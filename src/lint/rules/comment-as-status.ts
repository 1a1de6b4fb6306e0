import { type Call, error, type Rule } from '../rule.js';
import { knownText, type Word } from '../words.js';
import { isUnquotedRun } from './unquoted-command.js';

/** rlRun's second operand, if it is certainly no list of statuses. */
function badStatus({ name, operands: [command, status], unknownOptions }: Call): Word | undefined {
  // A variable in front may hold an option, and an array may be the command and the status.
  const mayShift =
    !command || command.splits || (knownText(command) === '' && /opt|flag|arg|\$\{\w+:?[+-]/i.test(command.node.text));
  return name === 'rlRun' &&
    unknownOptions.length === 0 &&
    !mayShift &&
    status &&
    /[^\d\s,;|.{}-]/.test(knownText(status))
    ? status
    : undefined;
}

export const commentAsStatus: Rule = {
  id: 'comment-as-status',
  summary: "A comment where rlRun's list of expected statuses belongs.",
  bad: 'rlRun "make install" "Install it"',
  good: 'rlRun "make install" 0 "Install it"',
  check: ({ calls }) =>
    calls.flatMap((call) => {
      const status = badStatus(call);
      return status && !isUnquotedRun(call)
        ? error(status, "rlRun's second argument is the expected status; put 0 before this comment")
        : [];
    }),
};
