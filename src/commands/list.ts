import { Command, Flags } from '@oclif/core';
import { InputError } from '../io/errors.js';
import { writeStdout } from '../io/output.js';
import { reportError, warn } from './errors.js';
import { parsePairs, selectionFlags } from './harness-flags.js';
import { pathArgs } from './run.js';

export default class List extends Command {
  static override summary = 'List the tests that run would run, in their order.';
  static override usage = 'list [PATH...] [--json]';
  static override strict = false;
  static override args = pathArgs;
  static override flags = {
    ...selectionFlags,
    json: Flags.boolean({ summary: 'Write JSON, with all that is known of each test.' }),
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(List);
    const paths = argv.length > 0 ? argv.map(String) : ['.'];
    const { discover } = await import('../harness/find/index.js');
    const { listAsJson, listAsText } = await import('../harness/listing.js');
    const { planGroups } = await import('../harness/plan.js');
    const found = await discover(paths, parsePairs('env', flags.env), warn);
    const tests = planGroups(found, { filters: flags.filter, tags: flags.tag }).flatMap((group) => group.tests);
    if (tests.length === 0) throw new InputError(paths.join(', '), 'no test found');
    writeStdout((flags.json ? listAsJson : listAsText)(tests));
    for (const { error } of tests) if (error) reportError(new Error(error));
  }
}
