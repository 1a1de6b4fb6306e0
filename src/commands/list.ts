import { Command, Flags } from '@oclif/core';
import type { LeftOut } from '../harness/find/left-out.js';
import { InputError } from '../io/errors.js';
import { writeStdout } from '../io/output.js';
import { reportErrors, warn } from './errors.js';
import { parsePairs, selectionFlags } from './harness-flags.js';
import { pathArgs } from './run.js';

export default class List extends Command {
  static override summary = 'List the tests that run would run, in their order.';
  static override usage = 'list [PATH...] [--json] [--explain]';
  static override strict = false;
  static override args = pathArgs;
  static override flags = {
    ...selectionFlags,
    json: Flags.boolean({ summary: 'Write JSON, with all that is known of each test.' }),
    explain: Flags.boolean({ summary: 'Also list what was left out, and why.' }),
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(List);
    const paths = argv.length > 0 ? argv.map(String) : ['.'];
    const { discover } = await import('../harness/find/index.js');
    const { listAsJson, listAsText, unselected } = await import('../harness/plan/listing.js');
    const { planGroups } = await import('../harness/plan/groups.js');
    const leftOut: LeftOut[] = [];
    const onLeftOut = flags.explain ? (each: LeftOut) => leftOut.push(each) : undefined;
    const found = await discover(paths, parsePairs('env', flags.env), warn, onLeftOut);
    const tests = planGroups(found, { filters: flags.filter, tags: flags.tag }).flatMap((group) => group.tests);
    const explained = flags.explain ? [...leftOut, ...unselected(found, tests)] : [];
    if (tests.length + explained.length > 0) writeStdout((flags.json ? listAsJson : listAsText)(tests, explained));
    if (tests.length === 0) throw new InputError(paths.join(', '), 'no test found');
    reportErrors(tests.flatMap(({ error }) => (error ? new Error(error) : [])));
  }
}
