import { backUp } from '../state/backup.js';
import { restoreFiles } from '../state/restore.js';
import { Store } from '../state/store.js';
import { type Action, reply } from './protocol.js';

const save: Action = ([namespace = '', clean, missingOk, ...paths]) =>
  backUp(new Store('.', namespace), paths, { clean: clean === '1', missingOk: missingOk === '1' }, (kind, text) =>
    reply(kind, `rlFileBackup: ${text}`),
  );

const restore: Action = ([namespace = '']) =>
  restoreFiles(new Store('.', namespace), (kind, text) => reply(kind, `rlFileRestore: ${text}`));

export const actions = { save, restore };
