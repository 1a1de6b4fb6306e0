// Runs a suite from its plan to its reports.
import { setMaxListeners } from 'node:events';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { Fleet } from '../../hosts/fleet.js';
import type { Host } from '../../hosts/host.js';
import { describeError, InputError } from '../../io/errors.js';
import { isFile } from '../../io/input.js';
import { writeStderr } from '../../io/output.js';
import { shownPath } from '../../io/paths.js';
import { printable } from '../../io/text.js';
import { brokenJournal, readJournals } from '../../journal/inputs.js';
import type { Journal, Result } from '../../journal/model.js';
import { summaryName } from '../../journal/search.js';
import { isGood, verdictOf } from '../../journal/verdict.js';
import { localZone } from '../evidence/index.js';
import { type Group, planGroups, type Selection } from '../plan/groups.js';
import { type Machines, Placer } from '../plan/placement.js';
import { parseShard, takeShard } from '../plan/shards.js';
import type { Test } from '../test.js';
import { attempt } from './attempt.js';
import { Mutexes } from './mutexes.js';
import { Reporter } from './reporter.js';
import { Results } from './results.js';
import { schedule } from './schedule.js';

export interface RunOptions extends Machines, Omit<Selection, 'names'> {
  readonly results: string;
  readonly jobs: number;
  /** Seconds, instead of each test's own. */
  readonly timeout?: number;
  readonly retries: number;
  readonly failFast: boolean;
  /** Only the tests that failed in the results that are there. */
  readonly failed: boolean;
  readonly verbose: boolean;
  readonly sshConfig?: string;
  /** `I/N` */
  readonly shard?: string;
  /** Earlier results, to balance the shards by. */
  readonly balance?: string;
  readonly subject?: string;
  readonly scenario?: string;
}

export const interruptedStatus = 130;

/** Returns the exit status: 0, 1 if a test failed, 2 if one broke, or 130 after an interruption. */
export async function runSuite(tests: readonly Test[], options: RunOptions, source: string): Promise<number> {
  const names = options.failed ? lastFailures(options.results) : undefined;
  if (names?.size === 0) {
    writeStderr('No test failed in the last run.\n');
    return 0;
  }
  const planned = planGroups(
    tests.map((test) => ({ ...test, timeout: options.timeout ?? test.timeout })),
    { ...options, names },
  );
  if (planned.length === 0)
    throw new InputError(source, tests.length > 0 ? 'no test matches the selection' : 'no test found');
  const split =
    options.shard &&
    takeShard(
      planned,
      parseShard(options.shard),
      options.balance ? readJournals(options.balance) : [],
      options.scenario ?? '',
    );
  const { groups, shard } = split || { groups: planned, shard: undefined };

  const fleet = new Fleet(options.sshConfig);
  try {
    for (const address of [options.host ?? 'local', ...Object.values(options.nodes)]) fleet.at(address);
    const results = new Results(options.results, {
      shard,
      testLog: tests.some(({ sequence }) => sequence?.kind === 'playbook'),
    });
    const total = groups.reduce((sum, group) => sum + group.tests.length, 0);
    const reporter = await Reporter.open(total, options.verbose, options.jobs > 1 || total > groups.length);
    const placer = new Placer(fleet, options, results.path, (text) => reporter.say(`burette: warning: ${text}`));
    const status = await new Run(options, results, reporter, placer).all(groups);
    reporter.summarize(results.all, results.path);
    return status;
  } finally {
    await fleet.close();
  }
}

function lastFailures(results: string): Set<string> {
  if (!isFile(join(results, summaryName)))
    throw new InputError(results, '--failed needs the results of an earlier run here');
  return new Set(
    readJournals(join(results, summaryName))
      .filter((journal) => !isGood(verdictOf(journal)))
      .map(({ name }) => name),
  );
}

class Run {
  private readonly interrupt = new AbortController();
  private readonly abandon = new AbortController();
  private status = 0;
  /** The test that asked for the run to stop. */
  private aborter?: string;

  constructor(
    private readonly options: RunOptions,
    private readonly results: Results,
    private readonly reporter: Reporter,
    private readonly placer: Placer,
  ) {
    setMaxListeners(0, this.interrupt.signal, this.abandon.signal);
  }

  async all(groups: readonly Group[]): Promise<number> {
    const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
    const onSignal = (signal: string): void => {
      // Jenkins and a closing terminal repeat their signals. A second Ctrl-C is meant.
      if (this.interrupt.signal.aborted && signal === 'SIGINT') this.abandon.abort();
      if (this.interrupt.signal.aborted) return;
      this.interrupt.abort();
      if (signal !== 'SIGHUP') this.reporter.say('Stopping and cleaning up. Another Ctrl-C skips the cleanup.');
    };
    for (const signal of signals) process.on(signal, onSignal);
    try {
      // From here on the reports are whole, and green only for what has passed.
      for (const test of groups.flatMap(({ tests }) => tests)) this.hold(test, 'The harness stopped before this test');
      this.results.save();
      await schedule(groups, {
        ...this.options,
        interrupt: this.interrupt.signal,
        abortedBy: () => this.aborter,
        run: (group) => this.runGroup(group),
        pass: (test, result, reason) =>
          this.finish(
            test,
            result === 'SKIP' ? skippedJournal(test, reason) : brokenJournal(test.name, printable(reason)),
          ),
      });
    } finally {
      for (const signal of signals) process.off(signal, onSignal);
      this.reporter.close();
      this.results.close();
    }
    return this.interrupt.signal.aborted ? interruptedStatus : this.status;
  }

  private hold(test: Test, message: string): void {
    this.results.set(this.stamped(test, brokenJournal(test.name, message)));
  }

  private stamped(test: Test, journal: Journal, host?: Host): Journal {
    const { subject, scenario } = this.options;
    const facts = {
      ...host?.facts,
      subject,
      scenario,
      testcase: test.variant?.of,
      system_architecture: test.variant?.arch,
      ignore_failure: test.ignoreFailure ? 'true' : undefined,
    };
    const added = Object.entries(facts).flatMap(([name, value]) =>
      value && !journal.facts.some((fact) => fact.name === name) ? { name, value } : [],
    );
    const times = journal.start === undefined ? { start: Date.now(), end: Date.now(), zone: localZone() } : {};
    return { ...journal, ...times, facts: [...journal.facts, ...added] };
  }

  private finish(test: Test, journal: Journal): Result {
    const verdict = verdictOf(journal);
    // IGNORE_FAILURE is about what a test finds, not about a definition that is broken.
    // Nor may it make a run green whose other tests an abort has left out.
    if (!isGood(verdict) && (!test.ignoreFailure || test.error || this.aborter === test.name))
      this.status = Math.max(this.status, verdict === 'ERROR' ? 2 : 1);
    const final = this.stamped(test, journal);
    this.results.set(final);
    this.results.save();
    this.reporter.finished(final);
    return verdict;
  }

  /** A group is tried again as a whole. */
  private async runGroup({ tests }: Group): Promise<Result[]> {
    const tries = tests.map((test) => ({ test, folder: this.results.newFolder(test.name), earlier: [] as Journal[] }));
    for (let number = 1; ; number++) {
      const mutexes = tests.length > 1 ? new Mutexes(tests) : undefined;
      const done = await Promise.all(
        tries.map(async (each) => ({ ...each, journal: await this.runTest(each.test, each.folder, mutexes) })),
      );
      await mutexes?.close();
      if (
        number > this.options.retries ||
        this.interrupt.signal.aborted ||
        this.aborter !== undefined ||
        done.every(({ journal }) => isGood(verdictOf(journal)))
      ) {
        return done.map(({ test, journal, earlier }) =>
          this.finish(test, { ...journal, earlierTries: earlier.length > 0 ? earlier : undefined }),
        );
      }
      for (const { test, journal, earlier } of done) {
        const directory = journal.directory && this.results.newFolder(`${test.name}.try-${number}`);
        if (journal.directory && directory) renameSync(journal.directory, directory);
        earlier.push({ ...journal, directory });
        this.reporter.retrying(journal);
      }
    }
  }

  private async runTest(test: Test, folder: string, mutexes: Mutexes | undefined): Promise<Journal> {
    const { environment, install } = this.options;
    this.hold(test, `The harness stopped during this test. What it had recorded is in ${shownPath(folder)}`);
    this.results.save();
    try {
      const onOutput = this.reporter.started(test);
      const placement = await this.placer.place(test);
      const signals = { interrupt: this.interrupt.signal, abandon: this.abandon.signal };
      const setting = { test, folder, environment, install, mutexes, onOutput, ...placement, ...signals };
      const { journal, aborted } = await attempt(setting);
      if (aborted) this.aborter ??= test.name;
      return this.stamped(test, journal, placement.host);
    } catch (error) {
      mutexes?.leave(test, true);
      return brokenJournal(test.name, printable(describeError(error)));
    }
  }
}

function skippedJournal({ name }: Test, reason: string): Journal {
  return {
    name,
    facts: [],
    zone: {},
    entries: [
      { kind: 'phase', name: 'Test', type: 'FAIL', result: 'SKIP', score: 0, reason: printable(reason), entries: [] },
    ],
  };
}
