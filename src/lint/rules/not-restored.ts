import { countRuns } from '../deferred.js';
import { type Call, type Rule, warning } from '../rule.js';

const pairs = [
  { change: /^rlFileBackup$/, restore: 'rlFileRestore' },
  { change: /^rlService(?:Start|Stop|Enable|Disable)$/, restore: 'rlServiceRestore' },
  { change: /^rlSocket(?:Start|Stop)$/, restore: 'rlSocketRestore' },
];

/** The namespace of a backup, or the names of the services. An unknown one is undefined. */
function subjectsOf({ name, options, operands, words }: Call): (string | undefined)[] {
  if (!name.startsWith('rlFile')) return operands.map(({ value }) => value);
  if (options.has('--namespace')) return [options.get('--namespace')?.value];
  return [
    words.some(({ splits, node }) => splits && (name === 'rlFileRestore' || /opt|flag|arg|@|ns/i.test(node.text)))
      ? undefined
      : '',
  ];
}

export const notRestored: Rule = {
  id: 'not-restored',
  summary: 'A backup, or a change to a service or a socket, that nothing restores.',
  bad: 'rlFileBackup /etc/hosts',
  good: 'rlFileBackup /etc/hosts\nrlCleanupAppend rlFileRestore',
  check: ({ calls, scripts, opaque, isTest }) =>
    pairs.flatMap(({ change, restore }) => {
      const restores = calls.filter(({ name }) => name === restore).map(subjectsOf);
      // A restore in a trap, a cleanup buffer or another file may cover anything, as may one with no name or an unknown one.
      if (
        !isTest ||
        opaque ||
        countRuns(scripts, new RegExp(`^${restore}$`)) > restores.length ||
        restores.some((names) => names.length === 0 || names.includes(undefined))
      )
        return [];
      const isLeft = (name: string | undefined): boolean =>
        restores.length === 0 || (name !== undefined && !restores.flat().includes(name));
      return calls
        .filter((call) => change.test(call.name) && subjectsOf(call).some(isLeft))
        .map((call) => warning(call, `nothing undoes this ${call.name}; add ${restore} to the cleanup`));
    }),
};
