/** A job for the backend. It returns the status that the shell sees, from 0 to 60. */
export type Action = (args: readonly string[]) => number | Promise<number>;
