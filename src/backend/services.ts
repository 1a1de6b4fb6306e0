import { readFileSync } from 'node:fs';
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

export const actions = Object.fromEntries(
  (['start', 'stop', 'enable', 'disable', 'restore', 'status'] as const).map((verb) => [verb, action(verb)]),
);
