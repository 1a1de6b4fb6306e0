import { readFileSync } from 'node:fs';
import { recover } from '../state/recover.js';
import { Services } from '../state/services.js';
import type { UnitKind } from '../state/units.js';
import { type Action, decoded, reply } from './protocol.js';

/** The commands that manage services run in the test's environment, which comes on stdin: Node cannot start in it. */
function testEnvironment(): NodeJS.ProcessEnv {
  const entries = readFileSync(0, 'utf8').split('\0').filter(Boolean);
  return Object.fromEntries(
    entries.map((entry) => [entry.slice(0, entry.indexOf('=')), entry.slice(entry.indexOf('=') + 1)]),
  );
}

const action =
  (verb: 'start' | 'stop' | 'enable' | 'disable' | 'restore' | 'status'): Action =>
  ([caller = '', kind, ...names]) => {
    const services = new Services('.', testEnvironment(), (level, text) => reply(level, `${caller}: ${text}`));
    reply('value', String(services[verb](kind as UnitKind, names.map(decoded))));
    for (const { name, status } of services.notStarted) {
      reply('error', `${caller}: the status of ${name} ends with:\n${status}`);
      reply('evidence', `${name} would not start. Its status ends with:\n${status}`);
    }
    return 0;
  };

/** For the harness, after a test has died, or with `own` for a test that stops at its first failure. */
const recoverAll: Action = ([whose]) => {
  const byOwner = whose === 'own';
  const ok = recover('.', {
    byOwner,
    environment: testEnvironment(),
    report: (kind, text) => reply(kind, kind === 'info' ? `The ${byOwner ? 'library' : 'harness'} will ${text}` : text),
  });
  return ok ? 0 : 1;
};

const verbs = ['start', 'stop', 'enable', 'disable', 'restore', 'status'] as const;
export const actions = { ...Object.fromEntries(verbs.map((verb) => [verb, action(verb)])), recover: recoverAll };
