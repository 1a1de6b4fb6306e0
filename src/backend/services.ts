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
    return 0;
  };

/** For the harness, after a test has died. */
const recoverAll: Action = () => {
  const ok = recover('.', {
    environment: testEnvironment(),
    report: (kind, text) => reply(kind, kind === 'info' ? `The harness will ${text}` : text),
  });
  return ok ? 0 : 1;
};

const verbs = ['start', 'stop', 'enable', 'disable', 'restore', 'status'] as const;
export const actions = { ...Object.fromEntries(verbs.map((verb) => [verb, action(verb)])), recover: recoverAll };
