// The packages that a test or a node needs.
import { agent, type Place } from '../../hosts/host.js';
import { describeExit, type Exit, lastLine } from '../../io/exits.js';

/** The command that checks the packages, or with `install` installs those that are missing. */
export function requireCommand(place: Place, packages: readonly string[], install: boolean): string[] {
  return agent(place, 'require', install ? 'install' : 'check', ...packages);
}

/** Why that command failed, from the end of its output. */
export function unmetRequirement(output: string, exit: Exit, install: boolean): Error {
  const advice = install ? '' : ' (--install installs it)';
  return new Error((lastLine(output) || describeExit(exit)) + advice);
}
