// Against real sshd, on loopback.
import { cpSync, lstatSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { quote } from 'shlex';
import { parseAddress } from '../../dist/hosts/transports/address.js';
import { hostileText } from '../support/arbitraries.js';
import { freePort, prepareHost } from '../support/hosts.js';
import { entriesOf, libraryTest, resultOf, suite, verdicts } from '../support/journal.js';
import { needs } from '../support/needs.js';
import {
  burette,
  cli,
  exists,
  lines,
  path,
  read,
  root,
  run,
  start,
  until,
  write,
  writeAll,
} from '../support/sandbox.js';
import { junitCases } from '../support/xml.js';

const withHosts = (...more) => needs('namespaces', 'ssh', '/usr/sbin/sshd', ...more);

async function boot(name, options) {
  const { command, port } = await prepareHost(path(), name, options);
  const job = start(command);
  await until(() => job.output.includes('Server listening'));
  return Object.assign(job, { port });
}

const remotely = (...args) => burette(['run', '--ssh-config', 'ssh_config', ...args]);
const onHost = (name, command) => run(['ssh', '-F', 'ssh_config', name, command]).stdout;
const hostnameOf = (test) => resultOf(test).facts.find(({ name }) => name === 'hostname').value;

withHosts()('tests run on the host over one connection, with any variable, and their results come back', async () => {
  const host = await boot('sut');
  const value = fc.sample(hostileText, 30).join('');
  write('tests/shared', 'from the suite');
  suite({
    library: libraryTest(
      'rlAssertGrep suite ../shared; printf %s "$X" >x; rlFileSubmit x; rlRun "rlFileBackup x && rlFileRestore"; echo streamed-$HOSTNAME',
    ),
    plain: 'setsid sleep 300 & sleep 301 & jlogger testcase; jlogger failure; echo end >/dev/stderr',
  });
  const { status, stderr } = remotely('--host', `root@sut:${host.port}`, '--env', `X=${value}`, '--verbose');
  expect([status, verdicts(), hostnameOf('plain'), read('results/tests/library/x')]).toEqual([
    1,
    { library: 'PASS', plain: 'FAIL' },
    'sut',
    value,
  ]);
  expect([
    stderr.includes('streamed-sut'),
    exists('tests/library/x'),
    exists('results/tests/library/journal.xml'),
  ]).toEqual([true, false, true]);
  await until(() => host.output.includes('Accepted'));
  expect([
    host.output.match(/Accepted/g).length,
    readdirSync(path('sut/var-tmp')),
    onHost('sut', 'pgrep -a sleep | cut -d" " -f3'),
  ]).toEqual([1, [], '300\n']);
});

withHosts()('every submitted file arrives, whatever its name, and gains no permission', async () => {
  await boot('sut');
  const names = [
    'results.json',
    'output.txt',
    'backup.tar',
    '.running',
    '.reboot',
    'cleanup.sh',
    'a b\nč',
    'elsewhere',
  ];
  const submit = (name, index) =>
    `echo ${index} >${quote(name)}; chmod 600 ${quote(name)}; rlFileSubmit ${quote(name)}`;
  const body = libraryTest(names.map(submit).join('\n'));
  suite({ own: body, wrapped: `BEAKERLIB_DIR=$(mktemp -d -p /var/tmp) bash real.sh` });
  write('tests/wrapped/real.sh', body);
  expect(remotely('--host', 'sut').status).toBe(0);
  for (const test of ['own', 'wrapped']) {
    const files = entriesOf('file', resultOf(test)).map(({ name }) => `results/tests/${test}/${name}`);
    expect(files.map((file) => [read(file), lstatSync(path(file)).mode & 0o777])).toEqual(
      names.map((_, index) => [`${index}\n`, 0o600]),
    );
  }
});

withHosts()("reported results, a wrapper's journals and bash's errors count on a host too", async () => {
  await boot('sut');
  suite({
    reported: 'rstrnt-report-result a PASS; rhts-report-result b FAIL /dev/null',
    skipped: libraryTest('rlCleanupAppend "touch ~/cleaned"; rlReport t SKIP; exit 0'),
    subject: libraryTest('rlRun "BEAKERLIB_DIR=/var/tmp/subject bash ../wrapper/real.sh"'),
    wrapper: 'BEAKERLIB_DIR=/var/tmp/wrapped bash real.sh; true',
    octal: libraryTest('rlPass $((08))'),
  });
  write('tests/wrapper/real.sh', libraryTest('rlFail a'));
  remotely('--host', 'sut');
  expect([verdicts(), exists('sut/home/cleaned')]).toEqual([
    { reported: 'FAIL', skipped: 'SKIP', subject: 'PASS', wrapper: 'FAIL', octal: 'ERROR' },
    true,
  ]);
});

withHosts()('a host with no Node runs the core', async () => {
  await boot('sut', { node: false });
  suite({
    t: libraryTest('rlRun -s "node --version" 126-127; rlRun "rlFileBackup test.sh" 125').replace(
      '"$BEAKERLIB/beakerlib.sh"',
      '"$(burette path)"',
    ),
  });
  expect([remotely('--host', 'sut').status, verdicts('results/tests/t/journal.xml')]).toEqual([0, { t: 'PASS' }]);
});

withHosts()('a test goes on after each reboot, on the same journal', async () => {
  await boot('sut');
  suite({
    t: `. "$(burette path)"; rlJournalStart; trap 'rlFail trapped' EXIT
      case $REBOOTCOUNT$TMT_REBOOT_COUNT in
        00) rlPhaseStartTest; cp /proc/sys/kernel/random/boot_id first; rlPass before; rlRun tmt-reboot ;;
        11) rlAssertDiffer first /proc/sys/kernel/random/boot_id; rhts-reboot ;;
        22) rlPass after; trap - EXIT ;;
      esac; rlPhaseEnd; rlJournalEnd`,
  });
  expect(remotely('--host', 'sut')).toMatchObject({ status: 0 });
  expect(entriesOf('assert', resultOf('t')).map(({ message }) => message.split(' ')[0])).toEqual([
    'before',
    'Files',
    'after',
  ]);
});

withHosts().each([
  ['fails', 'tmt-reboot -c false', /reboot command failed with status 1/],
  ['never ends', 'touch "$OFF"; tmt-reboot -t 2', /did not come back within 2 seconds/],
])('a reboot that %s is an error', async (_, body, pattern) => {
  await boot('sut');
  suite({ t: libraryTest(`rlPass kept; ${body}`) });
  expect(remotely('--host', 'sut', '--env', `OFF=${path('sut/off')}`).status).toBe(2);
  expect([resultOf('t').problem.message, entriesOf('assert', resultOf('t')).length]).toEqual([
    expect.stringMatching(pattern),
    1,
  ]);
});

withHosts()('a host that dies is an error that keeps what was recorded', async () => {
  await boot('sut');
  // The host shares this folder, so it can die just after the record has arrived.
  const arrived = `until grep -rqs 'assert.*early' ${path('results/tests/t')}; do sleep 0.05; done`;
  suite({ t: libraryTest(`rlFail early; touch "$OFF"; ${arrived}; rlRun "reboot; sleep 300"`), u: ':' });
  expect([remotely('--host', 'sut', '--env', `OFF=${path('sut/off')}`).status, verdicts()]).toEqual([
    2,
    { t: 'ERROR', u: 'ERROR' },
  ]);
  expect([resultOf('t').problem.message, entriesOf('assert', resultOf('t'))[0].message]).toEqual([
    expect.stringContaining('the connection to sut was lost'),
    'early',
  ]);
  const [, where] = /backups that it made are still in \/var\/tmp\/(\S+) on sut/.exec(resultOf('t').problem.message);
  expect(exists(`sut/var-tmp/${where}/journal.records`)).toBe(true);
});

withHosts()('a timeout kills the remote processes, and restores there', async () => {
  await boot('sut');
  write('sut/home/conf', 'original');
  suite({ t: libraryTest('rlFileBackup ~/conf; echo changed >~/conf; setsid sleep 300 & rlRun "sleep 300"') });
  expect(remotely('--host', 'sut', '--timeout', '8').status).toBe(2);
  expect([resultOf('t').problem.message, onHost('sut', 'pgrep sleep'), read('sut/home/conf')]).toEqual([
    expect.stringMatching(/timed out.*while running 'sleep 300'/),
    '',
    'original',
  ]);
});

withHosts()('an unknown host key is refused, as the user has configured', async () => {
  await boot('sut');
  write('known_hosts', '');
  suite({ t: 'touch ~/ran' });
  expect([remotely('--host', 'sut').status, exists('sut/home/ran')]).toEqual([2, false]);
  expect(resultOf('t').problem.message).toContain('Host key verification failed');
});

withHosts('python3')('nothing that a host sends is written outside the results', async () => {
  await boot('sut');
  write('outside/kept', 'kept');
  write(
    'make.py',
    `import io, tarfile
with tarfile.open('odd.tar', 'w') as tar:
    for name, kind, target in [('../../../outside/a', b'0', ''), ('${path('outside/b')}', b'0', ''), ('link', b'2', '${path('outside')}'), ('link/c', b'0', ''),
            ('hard', b'1', '${path('outside/kept')}'), ('hard', b'0', ''), ('output.txt', b'0', ''), ('backup.state/backup.json', b'0', ''), ('fine', b'0', '')]:
        info = tarfile.TarInfo(name); info.type, info.linkname, info.mode, info.size = kind, target, 0o4755, 4 * (kind == b'0')
        tar.addfile(info, io.BytesIO(b'sent'))`,
  );
  run(['python3', 'make.py']);
  // From here on, the host's tar answers with that archive.
  suite({ t: `echo own; printf '#!/bin/sh\\ncat ${path('odd.tar')}' >/run/bin/tar; chmod +x /run/bin/tar` });
  remotely('--host', 'sut');
  expect([
    readdirSync(path('outside')),
    read('outside/kept'),
    read('results/tests/t/output.txt'),
    exists('results/tests/t/backup.state'),
  ]).toEqual([['kept'], 'kept', 'own\n', false]);
  expect(lstatSync(path('results/tests/t/fine')).mode & 0o7111).toBe(0);
});

describe('several hosts', () => {
  withHosts('python3', 'curl')('the client and the server of the examples meet, each on its node', async () => {
    await boot('left', { address: '127.0.0.2' });
    await boot('right', { address: '127.0.0.3' });
    for (const name of ['client', 'server'])
      cpSync(`${root}/examples/tests/${name}`, path('tests', name), { recursive: true });
    write('tests/nodes', 'node server\ninstall python3\nnode client\n');
    expect(
      remotely('--node', 'server=left', '--node', 'client=right', '--env', `PORT=${await freePort()}`),
    ).toMatchObject({ status: 0 });
    expect([hostnameOf('server'), hostnameOf('client')]).toEqual(['left', 'right']);
    expect(read('results/tests/client/output.txt')).toContain('hello from left');
    expect(burette(['env', '-f', 'results/workspace/testenv.xml', 'node', 'internal-ip', 'client']).stdout).toBe(
      '127.0.0.3\n',
    );
  });

  withHosts('debian', 'python3')(
    "a control package's bin/ runs here and in order, and a test with a NODE there",
    async () => {
      await boot('sut');
      const step = (text) => `#!/bin/bash\necho ${text} >>"$WORKSPACE/log"`;
      writeAll({
        'package/nodes': '# A comment\nnetwork inside\nnode my-vm\n; another\ninstall ${WANTED}\n',
        'package/bin/02_b.sh': step('$(testenv node:target my-vm) $INTERNAL_IP_MY_VM'),
        'package/bin/01_a.sh': step('$HOSTNAME $TARGET_MY_VM $EXTERNAL_IP_MY_VM'),
        'package/bin/README': '',
      });
      const flags = ['package', '--node', 'my-vm=sut', '--jobs', '2'];
      expect(remotely(...flags, '--env', 'WANTED=sed')).toMatchObject({
        status: 0,
        stderr: expect.stringContaining("package/nodes: line 2: 'network' needs a cloud"),
      });
      expect(lines(read('results/workspace/log'))).toEqual([
        `${run(['hostname']).stdout.trim()} ssh:sut 127.0.0.1`,
        'ssh:sut 127.0.0.1',
      ]);
      expect(remotely(...flags, '--env', 'WANTED=no-such-package').stdout).toContain(
        "the node 'my-vm': not installed: no-such-package",
      );
      expect(remotely('package', '--env', 'WANTED=sed').stdout).toContain('pass --node my-vm=HOST');

      write('given.xml', '<testenv><node name="vm" target="ssh:sut" internal-ip="127.0.0.9"/></testenv>');
      suite({
        t: [
          '[[ "$HOSTNAME $(testenv node internal-ip vm) $(testenv workspace)" == "sut $INTERNAL_IP_VM $WORKSPACE" ]]',
          "NODE = 'vm'",
        ],
      });
      expect(remotely('tests', '--testenv', 'given.xml')).toMatchObject({ status: 0 });
    },
  );

  withHosts('debian')('--install has the host install what is missing', async () => {
    await boot('sut');
    // The host's package manager is a double, as there is no repository to install from.
    onHost(
      'sut',
      `printf '#!/bin/sh\\necho "$*" >>~/calls; cp /bin/true /run/bin/wanted' >/run/bin/apt-get; chmod +x /run/bin/apt-get`,
    );
    write('tests/t/main.fmf', 'test: wanted\nrequire: [sed, wanted]');
    expect([
      remotely('--host', 'sut').status,
      remotely('--host', 'sut', '--install').status,
      lines(read('sut/home/calls')).at(-1),
    ]).toEqual([2, 0, 'install -y -- wanted']);
  });

  withHosts('ansible-playbook')('the playbook spreads shards over two hosts, and collects one report', async () => {
    await boot('left');
    await boot('right');
    suite({ a: ':', b: ':', c: ':', d: '[[ ! -e ../bad ]]' });
    write(
      'inventory',
      `left\nright\n[all:vars]\nansible_ssh_common_args='-F ${path('ssh_config')} -o ControlPersist=no'\nansible_python_interpreter=/usr/bin/python3\n`,
    );
    const playbook = () =>
      run(
        [
          'sh',
          '-c',
          '"$@" </dev/null >ansible.log 2>&1',
          '-',
          'ansible-playbook',
          '-i',
          'inventory',
          `${root}/examples/fleet/shards.yml`,
          '-e',
          `suite=${path('tests')} report=${path('report')} burette=${cli}`,
        ],
        { env: { ANSIBLE_PIPELINING: '1', ANSIBLE_SSH_ARGS: '-o ControlMaster=no' } },
      ).status;
    expect([playbook(), read('ansible.log')]).toEqual([0, expect.any(String)]);
    expect(junitCases(read('report/junit.xml')).map(({ suite }) => suite)).toEqual(['a', 'c', 'b', 'd']);
    expect(read('report/junit.xml').match(/(?<= hostname=")\w+/g)).toEqual(['left', 'left', 'right', 'right']);
    write('tests/bad', '');
    expect([playbook(), verdicts('report/shards').d]).toEqual([2, 'FAIL']);
  });
});

test('any text is one word for the remote shell', () => {
  const words = fc.sample(hostileText, 200);
  expect(
    run(['sh', '-c', `printf '%s\\0' ${words.map(quote).join(' ')}`])
      .stdout.split('\0')
      .slice(0, -1),
  ).toEqual(words);
});

test('addresses', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(undefined, 'root', 'a.b@corp'),
      fc.constantFrom('host', 'a-b.example', '192.0.2.1', '::1', 'fe80::1%eth0'),
      fc.constantFrom(undefined, 22, 65_535),
      (user, host, port) => {
        const text = `${user ? `${user}@` : ''}${port && host.includes(':') ? `[${host}]` : host}${port ? `:${port}` : ''}`;
        expect(parseAddress(text)).toEqual({ user, host, port });
      },
    ),
  );
  for (const text of ['', '-oProxyCommand=x', 'a b', 'h:70000', '@h'])
    expect(() => parseAddress(text)).toThrow(/not of the form/);
});
