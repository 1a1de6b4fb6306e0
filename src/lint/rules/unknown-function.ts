import { distance } from 'fastest-levenshtein';
import { error, type Rule, warning } from '../rule.js';
import { runOperands } from '../script.js';
import { allSignatures } from '../signatures.js';

// Also inside a string for eval, as an alias, or in a check for whether it exists.
const definitions =
  /\b(rl\w+)["']?\s*\(\s*\)|\b(?:function|alias|type(?: -\w+)?|declare -[fF]|command -[vV])\s+["']?(rl\w+)/g;

export const unknownFunction: Rule = {
  id: 'unknown-function',
  summary:
    'An rl function that neither the library, the file, a file that it sources nor a library that it imports defines. Where those cannot be read, only a near miss is reported.',
  bad: 'rlAssertEqual "one" 1 1',
  good: 'rlAssertEquals "one" 1 1',
  check({ script, allCode, opaque, isTest, sourcesLibrary }) {
    const known = new Set([
      ...allSignatures().keys(),
      ...[...allCode.matchAll(definitions)].map(([, one, other]) => one ?? other ?? ''),
    ]);
    const seesAll = !opaque && (isTest || sourcesLibrary) && !/\beval\b/.test(allCode);
    return [...script.commands.values()].flatMap((command) => {
      const { name = '', within } = command;
      if (!/^rl\w+$/i.test(name) || known.has(name) || (within && runOperands(within)[1]?.pattern.includes('127')))
        return [];
      const ranked = [...known].map((other) => ({ other, edits: distance(name.toLowerCase(), other.toLowerCase()) }));
      const { other, edits } = ranked.reduce((best, each) => (each.edits < best.edits ? each : best));
      // rlogin and rlwrap are programs.
      if (!/^rlj?[A-Z]/.test(name) && edits > 0) return [];
      const message = `${name} is not a function; did you mean ${other}?`;
      if (seesAll || edits <= 1) return error(command, message);
      return edits === 2 && name.length >= 10 ? warning(command, message) : [];
    });
  },
};
