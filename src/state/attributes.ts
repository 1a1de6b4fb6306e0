import { batches, lstat, type RawPath, runTool, unescapeOctal } from './raw.js';

/** The names of the extended attributes of each file under the paths. None if getfattr is not installed. */
function attributesUnder(paths: readonly RawPath[]): Map<RawPath, string[]> {
  const found = new Map<RawPath, string[]>();
  for (const [, batch] of batches(paths, () => '')) {
    const { output } = runTool(['getfattr', '-R', '-P', '-h', '-m', '-', '--absolute-names', '--', ...batch]);
    for (const [header, ...names] of output
      .split('\n\n')
      .map((block) => block.split('\n').filter(Boolean).map(unescapeOctal))) {
      if (header) found.set(header.slice('# file: '.length), names);
    }
  }
  return found;
}

/**
 * Removes the extended attributes and ACLs that files have gained over their copies in `tree`, which cp would leave.
 * An SELinux label cannot be removed, only replaced. Returns a complaint if that fails.
 */
export function removeNewAttributes(
  roots: readonly RawPath[],
  tree: RawPath,
  isSaved: (path: RawPath) => boolean,
): string | undefined {
  const present = [...attributesUnder(roots)].flatMap(([path, names]) =>
    isSaved(path) ? names.filter((name) => name !== 'security.selinux').map((name) => ({ path, name })) : [],
  );
  if (present.length === 0) return undefined;
  const saved = attributesUnder(roots.map((root) => tree + root));
  const gained = present.filter(({ path, name }) => !saved.get(tree + path)?.includes(name));
  // Names of one file share its attributes.
  const distinct = new Map(
    gained.map((each) => [`${each.name} ${lstat(each.path)?.dev ?? ''} ${lstat(each.path)?.ino ?? ''}`, each]),
  );
  return batches([...distinct.values()], ({ name }) => name)
    .map(([name, batch]) => runTool(['setfattr', '-h', '-x', name, '--', ...batch.map(({ path }) => path)]).error)
    .find(Boolean);
}
