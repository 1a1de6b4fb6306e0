// `testenv`, as a small program of its own: it is also copied to remote hosts.
import { parseArgs } from 'node:util';
import { select, selectorHelp } from '../hosts/nodes/selectors.js';
import { describeError } from '../io/errors.js';
import { writeStderr, writeStdout } from '../io/output.js';

try {
  const options = { filename: { type: 'string', short: 'f' }, help: { type: 'boolean', short: 'h' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  writeStdout(
    values.help
      ? `usage: testenv [-f|--filename FILE] SELECTOR\n\n${selectorHelp}`
      : select(positionals, values.filename),
  );
} catch (error) {
  writeStderr(`testenv: ${describeError(error)}\n`);
  process.exitCode = 2;
}
