/** A flag of ours, as far as its place on a command line depends on it. */
type Flags = Readonly<Record<string, { readonly type: 'option' | 'boolean' }>>;

/** Separates our flags from the rest, which are the hook's name and its arguments. After `--`, all are the hook's. */
export function separateArguments(argv: readonly string[], flags: Flags): { ours: string[]; theirs: string[] } {
  const ours: string[] = [];
  const theirs: string[] = [];
  const rest = [...argv];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [written, ...attached] = word.split('=');
    const flag = Object.entries(flags).find(([name]) => written === `--${name}`)?.[1];
    const takesNextWord = flag?.type === 'option' && attached.length === 0;
    if (word === '--') theirs.push(...rest.splice(0));
    else if (flag) ours.push(word, ...rest.splice(0, takesNextWord ? 1 : 0));
    else theirs.push(word);
  }
  return { ours, theirs };
}
