import type { Fact, Journal } from './model.js';
import { factOf } from './verdict.js';

/** The fact by which a journal is known to have been a suite of JUnit. */
export const fromJunit: Fact = { name: 'read_from', value: 'junit' };

export const isFromJunit = (journal: Journal): boolean => factOf(journal, fromJunit.name) === fromJunit.value;
