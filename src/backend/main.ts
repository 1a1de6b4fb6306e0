// The program that the shell library calls, in the journal's directory: `backend.cjs ACTION ARGUMENT...`.
import { describeError } from '../io/errors.js';
import { writeStderr } from '../io/output.js';
import type { Action } from './action.js';

const actions: Readonly<Record<string, () => Promise<Action>>> = {
  'write-xml': async () => (await import('./journal.js')).writeJournalXml,
  'print-xml': async () => (await import('./journal.js')).printJournalXml,
};

async function run([name = '', ...args]: readonly string[]): Promise<number> {
  try {
    const load = actions[name];
    if (!load) throw new Error(`the backend has no action '${name}'`);
    return await (
      await load()
    )(args);
  } catch (error) {
    writeStderr(`burette: ${describeError(error)}\n`);
    return 1;
  }
}

void run(process.argv.slice(2)).then((status) => {
  // shell/core/backend.sh takes the 64 off again.
  process.exitCode = status === 0 ? 0 : 64 + status;
});
