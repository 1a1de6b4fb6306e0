// The command that runs a playbook from this machine against a guest.
import { resolve } from 'node:path';
import { join as shellWords } from 'shlex';
import { parseAddress } from '../../hosts/transports/address.js';

export function playbookCommand(args: readonly string[], address: string, sshConfig?: string): string[] {
  if (address === 'local') return ['ansible-playbook', '--connection=local', '--inventory=localhost,', ...args];
  const { user, host, port } = parseAddress(address);
  // Ansible's own shared connection would outlive the run.
  const sshArgs = ['-o', 'ControlMaster=no', ...(sshConfig ? ['-F', resolve(sshConfig)] : [])];
  return [
    'ansible-playbook',
    `--inventory=${host},`,
    `--ssh-common-args=${shellWords(sshArgs)}`,
    ...(user ? [`--user=${user}`] : []),
    ...(port ? [`--extra-vars=ansible_port=${port}`] : []),
    ...args,
  ];
}
