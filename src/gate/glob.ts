// Python's fnmatch, which Greenwave's globs are. The libraries for paths treat `/`, `^`, braces and backslashes otherwise.

/** `*`, or a test for one character. */
type Step = '*' | ((character: string) => boolean);

// A set may start with its `]`. A `[` that nothing closes is a plain character.
const tokens = /\[(?!!\](?![^\]]*\]))!?[^][^\]]*\]|[^]/gu;

export function matchesAny(text: string, globs: readonly string[]): boolean {
  return globs.some((glob) => matches(Array.from(text), (glob.match(tokens) ?? []).map(stepOf)));
}

function stepOf(token: string): Step {
  if (token === '*') return '*';
  if (token === '?') return () => true;
  if (Array.from(token).length === 1) return (character) => character === token;
  const isNegated = token.startsWith('[!');
  const members = [...token.slice(isNegated ? 2 : 1, -1).matchAll(/([^])(?:-([^]))?/gu)];
  const has = (character: string): boolean =>
    members.some(([, first = '', last = first]) => first <= character && character <= last);
  return (character) => has(character) !== isNegated;
}

/** Follows every way at once, so that no glob takes long. `reached[n]` says that the steps so far match n characters. */
function matches(characters: readonly string[], steps: readonly Step[]): boolean {
  let reached = [true, ...characters.map(() => false)];
  for (const step of steps) {
    const before = reached;
    const first = before.indexOf(true);
    if (first < 0) return false;
    reached =
      step === '*'
        ? before.map((_, count) => count >= first)
        : [false, ...characters.map((character, index) => before[index] === true && step(character))];
  }
  return reached.at(-1) === true;
}
