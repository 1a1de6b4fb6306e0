import { distance } from 'fastest-levenshtein';
import { allCommands, mayRun, withDeferred, wordsInGaps } from '../deferred.js';
import { error, type Rule, warning } from '../rule.js';
import { type Command, runOperands, type Script } from '../script.js';
import { allSignatures } from '../signatures.js';

/** These name a function that they define, or whose existence they test. */
const introducers = new Set(['alias', 'type', 'command', 'which']);

function namesKnownTo(scripts: readonly Script[]): Set<string> {
  const all = withDeferred(scripts);
  const introduced = allCommands(scripts).flatMap(({ name = '', words }) => (introducers.has(name) ? words : []));
  const declarations = all.flatMap(({ nodes }) => nodes.filter(({ type }) => type === 'declaration_command'));
  const names = [
    ...allSignatures().keys(),
    ...all.flatMap(({ functions }) => [...functions.keys()]),
    ...introduced.map(({ pattern }) => pattern.replace(/=.*/s, '')),
    ...declarations.flatMap(({ children }) => children.map(({ text }) => text)),
    ...wordsInGaps(scripts),
  ];
  return new Set(names.filter((name) => /^rl/i.test(name)));
}

/** As in `rlRun rlNothing 127`. */
function isExpectedMissing({ within }: Command): boolean {
  const [, statuses] = within ? runOperands(within) : [];
  return statuses?.pattern.includes('127') ?? false;
}

export const unknownFunction: Rule = {
  id: 'unknown-function',
  summary:
    'An rl function that neither the library, the file, a file that it sources nor a library that it imports defines. Where those cannot be read, only a near miss is reported.',
  bad: 'rlAssertEqual "one" 1 1',
  good: 'rlAssertEquals "one" 1 1',
  check({ script, scripts, opaque, isTest, sourcesLibrary }) {
    const known = namesKnownTo(scripts);
    const seesAll = !opaque && (isTest || sourcesLibrary) && !mayRun(scripts, /^eval$/);
    return [...script.commands.values()].flatMap((command) => {
      const { name = '' } = command;
      if (!/^rl\w+$/i.test(name) || known.has(name) || isExpectedMissing(command)) return [];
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
