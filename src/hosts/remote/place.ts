import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ownProcess } from '../fresh/layout.js';
import { type Environment, machineAction, type Output, type Place, type Running, type Site } from '../host.js';
import { download } from '../transports/archives.js';
import { type Request, startCommand } from './command.js';
import type { Machine } from './machine.js';
import { reboot } from './reboot.js';

/** One test's place on a remote host. */
export class RemotePlace implements Place {
  readonly library: string;
  /** They go with the first command, which saves a round trip. No other may start until that one has said something. */
  private unsentFiles: Readonly<Record<string, string>>;
  private isKept = false;
  /** A command has been started here. */
  hasRun = false;

  constructor(
    private readonly machine: Machine,
    private readonly site: Site,
    readonly home: string,
    private readonly directory: string,
  ) {
    this.library = machine.library;
    this.unsentFiles = site.files(home);
  }

  start(words: readonly string[], environment: Environment, output: Output): Running {
    return this.send({ words, environment, output, results: this.site.results });
  }

  startHelper(words: readonly string[], output: Output): Running {
    return this.send({ words, environment: ownProcess, output });
  }

  private send(request: Omit<Request, 'files' | 'home' | 'directory'>): Running {
    const { home, directory, unsentFiles: files } = this;
    this.unsentFiles = {};
    this.hasRun = true;
    return startCommand(this.machine, { ...request, files, home, directory });
  }

  async collect(): Promise<void> {
    try {
      await download(this.machine.transport, machineAction(this, 'pack', this.home), this.site.results);
    } catch (error) {
      this.keep();
      throw error;
    }
  }

  reboot(signal: AbortSignal): Promise<void> {
    rmSync(join(this.site.results, '.reboot'), { force: true });
    return reboot(this.machine, this.home, signal);
  }

  keep(): void {
    this.isKept = !this.machine.isDisposable;
  }

  leftBehind(): string | undefined {
    return this.isKept ? `${this.home} on ${this.machine.name}` : undefined;
  }
}
