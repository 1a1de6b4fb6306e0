import { type Call, error, type Rule } from '../rule.js';
import { knownText } from '../words.js';

/** A bare program, and after it something that is neither a status nor a quoted comment. */
export function isUnquotedRun({ name, operands: [command, second, third], unknownOptions }: Call): boolean {
  if (
    name !== 'rlRun' ||
    unknownOptions.length > 0 ||
    command?.value === undefined ||
    /["'\\]/.test(command.node.text) ||
    !second
  )
    return false;
  const isQuoted = /^["']/.test(second.node.text);
  if (/[^\d\s,;|.{}-]/.test(knownText(second))) return !isQuoted;
  // `rlRun chmod 644 file`: no status is that high.
  return Number(second.value) > 255 && third !== undefined;
}

export const unquotedCommand: Rule = {
  id: 'unquoted-command',
  summary: 'A command with arguments that is not in quotes, so rlRun runs only its first word.',
  bad: 'rlRun mkdir -p build',
  good: 'rlRun "mkdir -p build"',
  check: ({ calls }) =>
    calls
      .filter(isUnquotedRun)
      .flatMap(({ operands }) =>
        operands
          .slice(0, 1)
          .map((word) => error(word, `rlRun runs only '${word.pattern}'; put the whole command in quotes`)),
      ),
};
