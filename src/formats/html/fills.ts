import type { Result } from '../../journal/model.js';

/** The colour of each result, for what must have it without the style sheet. */
export const fills: Readonly<Record<Result, string>> = {
  PASS: '#2da44e',
  FAIL: '#e5484d',
  ERROR: '#a855f7',
  WARN: '#d99a1b',
  SKIP: '#8b949e',
};
