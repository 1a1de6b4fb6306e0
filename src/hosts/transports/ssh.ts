// The system's ssh, with the user's configuration and one shared connection.
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { join as shellWords } from 'shlex';
import { capture, inOwnSession } from '../../io/programs.js';
import type { Address } from './address.js';
import type { Started, StartOptions, Transport } from './transport.js';

export class Ssh implements Transport {
  readonly program = 'ssh';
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

  start(command: readonly string[], { mayAsk = false, timeout, cancelSignal, streamed }: StartOptions = {}): Started {
    const args = [...this.options, '--', this.address.host, `exec ${shellWords([...command])}`];
    const buffer = { stdout: streamed === undefined, stderr: streamed !== 'both' };
    return execa(this.program, args, { ...inOwnSession, detached: !mayAsk, timeout, cancelSignal, buffer });
  }

  async attach(command: readonly string[]): Promise<void> {
    const args = [...this.options, '-q', '-tt', '--', this.address.host, `exec ${shellWords([...command])}`];
    await execa(this.program, args, { stdio: 'inherit', reject: false });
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
