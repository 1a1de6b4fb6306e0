// The system's ssh, with the user's configuration and one shared connection.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../io/errors.js';
import { capture, outputOf } from '../child.js';

export interface Address {
  readonly user?: string;
  readonly host: string;
  readonly port?: number;
}

/** `[USER@]HOST[:PORT]`. An IPv6 address needs brackets only before a port. */
export function parseAddress(text: string): Address {
  const [, user, bracketed, ipv6, named, port] =
    /^(?:(\w[\w.@$-]*)@)?(?:\[([\w:.%]+)\]|(\w*:\w*:[\w:.%]*$)|(\w[\w.-]*))(?::(\d{1,5}))?$/.exec(text) ?? [];
  const host = bracketed ?? ipv6 ?? named;
  if (!host || Number(port) > 65_535) throw new InputError(text, 'not of the form [USER@]HOST[:PORT]');
  return { user, host, port: port === undefined ? undefined : Number(port) };
}

/** One word for any POSIX shell. */
export const quote = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

export class Ssh {
  // Not under $TMPDIR: the path of a socket may have only about a hundred bytes.
  private readonly folder = mkdtempSync('/tmp/burette-ssh-');
  private readonly options: readonly string[];

  constructor(
    readonly address: Address,
    configuration?: string,
  ) {
    const { user, port } = address;
    // ControlPersist ends the connection even if the harness is killed. The keep-alives notice a host that has died.
    const settings = [
      `ControlPath=${join(this.folder, 'socket')}`,
      'ControlMaster=auto',
      'ControlPersist=60',
      'ConnectTimeout=20',
      'ServerAliveInterval=10',
      'ServerAliveCountMax=3',
    ];
    this.options = [
      '-T',
      ...(configuration ? ['-F', configuration] : []),
      ...(user ? ['-l', user] : []),
      ...(port ? ['-p', String(port)] : []),
      ...settings.flatMap((setting) => ['-o', setting]),
    ];
  }

  /** Starts a bash script on the host. Only with `mayAsk` can ssh use the terminal, for a password or a new host key. */
  spawn(script: string, { mayAsk = false, timeout = 0 } = {}): ChildProcessWithoutNullStreams {
    const child = spawn('ssh', [...this.options, '--', this.address.host, `exec bash -c ${quote(script)}`], {
      detached: !mayAsk,
      timeout,
      killSignal: 'SIGKILL',
    });
    child.stdin.on('error', () => undefined);
    return child;
  }

  run(script: string, options: { mayAsk?: boolean; timeout?: number } = {}): Promise<string> {
    const child = this.spawn(script, { timeout: 60_000, ...options });
    child.stdin.end();
    return outputOf(child);
  }

  private control(command: string): Promise<boolean> {
    return capture(['ssh', ...this.options, '-O', command, '--', this.address.host], { timeout: 10_000 }).then(
      () => true,
      () => false,
    );
  }

  isConnected(): Promise<boolean> {
    return this.control('check');
  }

  async close(): Promise<void> {
    await this.control('exit');
    rmSync(this.folder, { recursive: true, force: true });
  }
}
