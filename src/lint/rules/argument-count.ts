import { plural } from '../../io/text.js';
import { error, type Rule, warning } from '../rule.js';
import { isUnquotedRun } from './unquoted-command.js';
import { operatorRedirect } from './version-redirect.js';

export const argumentCount: Rule = {
  id: 'argument-count',
  summary:
    'Too few or too many arguments. Too many is an error where an assert then checks less than it seems to. An unquoted variable or an array may be any number.',
  bad: 'rlAssertEquals "$count" 3',
  good: 'rlAssertEquals "three files" "$count" 3',
  check: ({ calls }) =>
    calls.flatMap((call) => {
      const { name, signature, operands, options, unknownOptions, words } = call;
      if (
        unknownOptions.length > 0 ||
        signature.forms.some((form) => options.has(form)) ||
        operatorRedirect(call) ||
        isUnquotedRun(call)
      )
        return [];
      const usage = signature.entry.synopses.join(', or ');
      if (operands.length < signature.fewest && !words.some(({ splits }) => splits)) {
        return error(
          call,
          `${name} needs ${plural(signature.fewest, 'argument')}, and has ${operands.length}: ${usage}`,
        );
      }
      // Where there are options, a variable may hold one, and the word after it that option's value.
      const doubtful =
        signature.options.size > 0
          ? operands.filter(({ value }) => value === undefined).length * (name === 'rlRun' ? 1 : 2)
          : 0;
      const certain = operands.filter(({ splits }) => !splits);
      const extra = certain[signature.most + doubtful];
      if (!extra) return [];
      const misleads = name.startsWith('rlAssert') && !extra.pattern.includes(' ');
      return (misleads ? error : warning)(
        extra,
        `${name} takes at most ${plural(signature.most, 'argument')}, and ignores this one: ${usage}`,
      );
    }),
};
