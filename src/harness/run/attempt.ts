// One try of one test: its requirements, the test itself across reboots, and whatever it leaves to be tidied.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { writeXml } from '../../formats/xml.js';
import { describeExit, lastLine, succeeded } from '../../hosts/child.js';
import { agent, type Environment, type Exit, type Host, type Output, type Place } from '../../hosts/host.js';
import type { Topology } from '../../hosts/nodes/topology.js';
import { formatDuration } from '../../io/durations.js';
import { causeOf } from '../../io/errors.js';
import { isFile, readTail } from '../../io/input.js';
import { writeAtomically } from '../../io/output.js';
import type { Journal } from '../../journal/model.js';
import { outputName, runningMark } from '../../journal/running.js';
import { isGood, phasesOf, verdictOf } from '../../journal/verdict.js';
import { type Ending, hasExited, judge, type Judgement } from '../evidence/index.js';
import { seal } from '../evidence/seal.js';
import { commandFor } from '../find/scripts.js';
import type { Test } from '../test.js';
import type { Mutexes } from './mutexes.js';

export interface Setting {
  readonly test: Test;
  readonly host: Host;
  /** Its directory of results, which does not exist yet. */
  readonly folder: string;
  readonly environment: Environment;
  readonly install: boolean;
  readonly topology?: Topology;
  /** Where tests on this machine share files. */
  readonly workspace: string;
  readonly mutexes?: Mutexes;
  /** Stops the test. */
  readonly interrupt: AbortSignal;
  /** Stops its cleanup too. */
  readonly abandon: AbortSignal;
  readonly onOutput?: Output;
}

const helperSeconds = 600;
const mostReboots = 100;
const rebootCounters = ['REBOOTCOUNT', 'TMT_REBOOT_COUNT', 'RSTRNT_REBOOTCOUNT', 'BURETTE_REBOOT_COUNT'];
// A timer cannot be set further ahead than this.
const longestDelay = 2 ** 31 - 1;

export async function attempt(setting: Setting): Promise<Judgement> {
  fs.mkdirSync(join(setting.folder, '.burette'), { recursive: true });
  fs.writeFileSync(join(setting.folder, runningMark), setting.test.name);
  const judgement = await new Attempt(setting).run();
  fs.rmSync(join(setting.folder, runningMark), { force: true });
  return judgement;
}

class Attempt {
  private readonly start = Date.now();
  private fd?: number;
  private head = '';
  private unwritable?: string;
  private environment: Environment = {};

  constructor(private readonly setting: Setting) {}

  /** Output may come after the test's end, from a daemon. */
  private readonly output: Output = (bytes) => {
    if (this.head.length < 4096) this.head += bytes.toString('latin1', 0, 4096);
    try {
      fs.appendFileSync(this.fd ?? join(this.setting.folder, outputName), bytes);
    } catch (error) {
      this.unwritable ??= `Its output could not be saved: ${causeOf(error)}`;
    }
    this.setting.onOutput?.(bytes);
  };

  async run(): Promise<Judgement> {
    const { test, host, folder, mutexes } = this.setting;
    this.fd = fs.openSync(join(folder, outputName), 'a');
    let place: Place | undefined;
    let ending: Ending;
    try {
      place = await this.prepare();
      ending = await this.execute(place);
    } catch (error) {
      ending = {
        exit: { kind: 'status', status: 1 },
        cause: `The test did not run on ${host.name}: ${causeOf(error)}`,
        start: this.start,
        end: Date.now(),
      };
    }
    let judgement = await this.gather(place, ending);
    const failed = !isGood(verdictOf(judgement.journal));
    mutexes?.leave(test, failed);
    const ranHook = place !== undefined && failed && (await this.runHook(place));
    const tidied = place !== undefined && (await this.tidy(place, judgement));
    if (ranHook || tidied) judgement = await this.gather(place, ending);
    fs.closeSync(this.fd);
    this.fd = undefined;
    const journal = withLeftBehind(judgement.journal, place?.leftBehind());
    seal(folder, journal, hasExited(ending));
    writeReports(journal, folder);
    return { ...judgement, journal };
  }

  private async prepare(): Promise<Place> {
    const { test, host, folder, topology, mutexes, install, interrupt } = this.setting;
    // JSON is YAML, and the library's own look for the name expects the block form.
    const metadata = Object.entries(test.metadata).map(
      ([key, value]) => `${/^[\w-]+$/.test(key) ? key : JSON.stringify(key)}: ${JSON.stringify(value)}\n`,
    );
    const files = (home: string): Record<string, string> => ({
      '.burette/name': test.name,
      ...(test.fmf && { 'metadata.yaml': metadata.join('') }),
      ...(topology && host.remote && { 'workspace/testenv.xml': topology.xml(`${home}/workspace`) }),
      ...(mutexes && { '.mutexes/requests': '' }),
    });
    const place = await host.open({ root: test.root, directory: test.directory, results: folder, files });
    this.environment = {
      ...(topology && {
        ...topology.variables,
        WORKSPACE: host.remote ? `${place.home}/workspace` : this.setting.workspace,
      }),
      ...(mutexes && { BURETTE_MUTEXES: `${place.home}/.mutexes` }),
      ...test.environment,
      ...this.setting.environment,
      BURETTE_TEST: test.name,
    };
    if (test.requires.length > 0) {
      const { exit, cause } = await this.command(
        place,
        agent(place, 'require', install ? 'install' : 'check', ...test.requires),
        3600,
        interrupt,
      );
      const said = lastLine(readTail(join(folder, outputName)));
      if (!succeeded(exit))
        throw new Error(cause ?? `${said || describeExit(exit)}${install ? '' : ' (--install installs it)'}`);
    }
    await mutexes?.join(test, place);
    return place;
  }

  /** Runs a command until it ends, its time is up, or the signal comes. */
  private async command(
    place: Place,
    words: readonly string[],
    seconds: number,
    signal: AbortSignal,
    more?: Environment,
    limit?: number,
  ): Promise<{ exit: Exit; cause?: string }> {
    const interrupted = 'The run was interrupted';
    if (signal.aborted) return { exit: { kind: 'signal', signal: 'SIGINT' }, cause: interrupted };
    const running = place.start(words, { ...this.environment, ...more }, this.output);
    let cause: string | undefined;
    let stopping: Promise<void> | undefined;
    // Only the test's own end belongs in its journal, and `limit` is given for the test alone.
    const stop = (why: string): void => {
      stopping ??= running.stop(limit === undefined ? undefined : why);
      cause ??= why;
    };
    const onAbort = (): void => stop(interrupted);
    const timer = setTimeout(
      () => stop(`The test timed out after ${formatDuration((limit ?? seconds) * 1000)}`),
      Math.min(longestDelay, seconds * 1000),
    );
    signal.addEventListener('abort', onAbort);
    const exit = await running.done;
    clearTimeout(timer);
    signal.removeEventListener('abort', onAbort);
    // A test that has lost its connection may still be running.
    if (exit.kind === 'lost' && this.setting.host.remote)
      stopping ??= running.stop(
        limit === undefined ? undefined : `The test could not be run to its end: ${exit.cause}`,
      );
    await stopping;
    return { exit, cause };
  }

  private async execute(place: Place): Promise<Ending> {
    const { test, interrupt } = this.setting;
    const start = Date.now();
    let left = test.timeout;
    for (let reboots = 0; ; reboots++) {
      const began = performance.now();
      const counts = Object.fromEntries(rebootCounters.map((name) => [name, String(reboots)]));
      const { exit, cause } = await this.command(place, test.command, left, interrupt, counts, test.timeout);
      if (exit.kind !== 'reboot' || cause) return { exit, cause, start, end: Date.now() };
      left -= (performance.now() - began) / 1000;
      try {
        if (reboots >= mostReboots) throw new Error(`it asked for more than ${mostReboots} reboots`);
        // If the host never comes back, this is what there is.
        await place.collect();
        await place.reboot(interrupt);
      } catch (error) {
        return { exit, cause: `The test did not go on: ${causeOf(error)}`, start, end: Date.now() };
      }
    }
  }

  private async gather(place: Place | undefined, ending: Ending): Promise<Judgement> {
    const { test, host, folder } = this.setting;
    const unfetched = await place?.collect().then(
      () => undefined,
      (error: unknown) => `Its results could not be fetched from ${host.name}: ${causeOf(error)}`,
    );
    const cause = ending.cause ?? (ending.exit.kind === 'lost' ? undefined : (unfetched ?? this.unwritable));
    const strict = this.environment.BURETTE_STRICT ?? (host.remote ? undefined : process.env.BURETTE_STRICT);
    const { head } = this;
    return judge({ test, folder, remote: host.remote, ending: { ...ending, cause }, head, lenient: strict === '0' });
  }

  /** This comes before the cleanup, to see the machine as the failure left it. Returns whether there is a hook. */
  private async runHook(place: Place): Promise<boolean> {
    const { test, interrupt } = this.setting;
    const hook = join(test.directory, 'post_fail_hook');
    if (!isFile(hook) || (fs.statSync(hook).mode & 0o111) === 0 || interrupt.aborted) return false;
    this.output(Buffer.from('\n--- post_fail_hook ---\n'));
    await this.command(place, commandFor(hook), helperSeconds, interrupt);
    return true;
  }

  /** Cleans up after a test that did not get to its end. Returns whether that was needed. */
  private async tidy(place: Place, { journal, untidy }: Judgement): Promise<boolean> {
    const { folder, abandon } = this.setting;
    const brokeOff = journal.problem !== undefined && isFile(join(folder, '.sourced'));
    if (!untidy && !brokeOff) return false;
    const { exit } = await this.command(place, agent(place, 'tidy'), helperSeconds, abandon);
    if (!succeeded(exit)) place.keep();
    return true;
  }
}

/** Says where the backups of a test lie that the harness could not put back. */
function withLeftBehind(journal: Journal, where: string | undefined): Journal {
  if (where === undefined) return journal;
  const advice = `Any backups that it made are still in ${where}, where \`burette restore\` puts them back`;
  const message = journal.problem ? `${journal.problem.message}. ${advice}` : advice;
  return { ...journal, problem: { message, detail: journal.problem?.detail } };
}

function writeReports(journal: Journal, folder: string): void {
  const metrics = [{ phase: journal, path: [] }, ...phasesOf(journal)].flatMap(({ phase, path }) =>
    phase.entries.flatMap((entry) =>
      entry.kind === 'metric'
        ? {
            phase: path.join(' / '),
            name: entry.name,
            type: entry.type,
            value: entry.value,
            tolerance: entry.tolerance,
          }
        : [],
    ),
  );
  if (metrics.length > 0) writeAtomically(join(folder, 'metrics.json'), `${JSON.stringify(metrics, undefined, 2)}\n`);
  // One that is there is the output of the test's own template, or it would hide a problem.
  const xml = join(folder, 'journal.xml');
  if (journal.problem || !isFile(xml)) writeAtomically(xml, (out) => writeXml(journal, out));
}
