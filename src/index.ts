export { type Format, render, type Writer, writers } from './formats/index.js';
export type { WriteOptions } from './formats/options.js';
export { InputError } from './io/errors.js';
export type { Sink } from './io/output.js';
export type * from './journal/model.js';
export { parseJournal, readJournal } from './journal/read.js';
export { failuresOf, phasesOf, verdictOf } from './journal/verdict.js';
export { libraryPath } from './paths.js';
