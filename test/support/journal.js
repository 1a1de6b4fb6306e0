import { readJournal, render } from '../../dist/index.js';
import { path } from './sandbox.js';
import { junitCases } from './xml.js';

export const journal = (name = 'journal') => readJournal(path(name));
export const cases = (name) => junitCases(render([journal(name)], 'junit'));

/** Every entry of one kind, at any depth. */
export function entriesOf(kind, { entries } = journal()) {
  return entries.flatMap((entry) => [
    ...(entry.kind === kind ? [entry] : []),
    ...(entry.kind === 'phase' ? entriesOf(kind, entry) : []),
  ]);
}

export const failures = () => entriesOf('assert').filter(({ passed }) => !passed);
export const logged = (severity) =>
  entriesOf('message')
    .filter((entry) => entry.severity === severity)
    .map(({ text }) => text);
