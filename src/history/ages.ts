// Marks each failure of a run as new, old or flaky.
import type { Journal, Remarks } from '../journal/model.js';
import type { History, TestHistory } from './judge.js';
import { messageOf, signatureOf } from './record.js';
import { withRemarks } from './remarks.js';
import type { TestRecord } from './run-file.js';

/** The journal is that of the test's last run. An assert that joins an old failure is new. */
export function withAges(journal: Journal, { state, series }: TestHistory, { runs }: History): Journal {
  const digest = series.items.at(-1)?.failure?.digest;
  const ages = new Map<string, Remarks['history']>();
  const ageOf = (signature: string): Remarks['history'] => {
    if (state === 'flaky') return { age: 'flaky' };
    const hadIt = ({ failure }: TestRecord): boolean =>
      failure !== undefined && (failure.digest === digest || failure.messages.map(signatureOf).includes(signature));
    const first = series.items.findLastIndex((test) => !hadIt(test)) + 1;
    return first < series.items.length - 1
      ? { age: 'old', since: runs[series.runs[first] ?? -1]?.name }
      : { age: 'new' };
  };
  return withRemarks(journal, (failure) => {
    const signature = signatureOf(messageOf(failure));
    if (!ages.has(signature)) ages.set(signature, ageOf(signature));
    return { history: ages.get(signature) };
  });
}
