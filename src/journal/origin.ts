import type { Fact, Journal } from './model.js';
import { factOf } from './verdict.js';

/** The fact by which a journal is known to have been a suite of JUnit. */
export const fromJunit: Fact = { name: 'read_from', value: 'junit' };

export const isFromJunit = (journal: Journal): boolean => factOf(journal, fromJunit.name) === fromJunit.value;

/** The type of a `skipped` in JUnit that stands for a known failure. */
export const knownType = 'KNOWN';

/** What the message starts with that tells of a JUnit case's earlier try. */
export const earlierTry = 'Another try failed: ';
