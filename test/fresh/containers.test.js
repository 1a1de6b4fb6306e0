// Real rootless podman, on an image that has neither sshd, systemd nor Node.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { behavesAsFreshMachine, outputOf, planOf } from '../support/fresh.js';
import { bootstrap } from '../support/images.js';
import { resultOf, suite, verdicts } from '../support/journal.js';
import { needs } from '../support/needs.js';
import { rootlessPodman } from '../support/podman.js';
import { cli, expectError, fixture, lines, path, read, run, write } from '../support/sandbox.js';
import { tree } from '../support/trees.js';

const withPodman = needs('namespaces', 'podman', 'runc', 'newuidmap', 'slirp4netns', 'mmdebstrap', 'script');
let rootless;

beforeAll(async () => {
  if (withPodman !== test) return;
  rootless = await rootlessPodman();
  bootstrap(join(rootless.home, 'base.tar'), '--variant=essential');
  const [program, ...args] = rootless.prefix('/');
  execFileSync(program, [...args, 'podman', 'import', '--quiet', join(rootless.home, 'base.tar'), 'base']);
}, 900_000);

afterAll(() => rootless?.close());

function asUser(...words) {
  run(['chown', '-R', '65534:65534', path()]);
  return [...rootless.prefix(path()), ...words];
}

const podman = (...args) =>
  run(asUser('podman', ...args))
    .stdout.split('\n')
    .filter(Boolean);
const burette = (...args) => run(asUser(...rootless.burette, ...args));
const command = () => asUser(...rootless.burette, 'run', '--image', 'base');
const remains = () => [
  ...podman('ps', '--all', '--quiet'),
  ...podman('network', 'ls', '--quiet').filter((name) => name !== 'podman'),
];

behavesAsFreshMachine(withPodman, { command, remains });

withPodman(
  "a plan's own container is used, with its context, and is prepared again only when its inputs change",
  () => {
    const adjust = 'enabled: false\nadjust: {when: distro == toy-7, enabled: true}';
    podman('run', '--name', 'toy', 'base', 'sh', '-c', 'printf "ID=toy\\nVERSION_ID=7\\n" >/usr/lib/os-release');
    podman('commit', 'toy', 'toy');
    podman('rm', 'toy');
    const plan = planOf(
      'provision: {how: container, image: toy}\nprepare: {script: "echo $(<word) $RANDOM$RANDOM >/opt/made"}',
    );
    tree({ 't.fmf': `test: cat /opt/made\n${adjust}`, 'plan.fmf': plan, word: 'one' });
    const made = (...flags) => {
      expect(burette('run', '--plan', 'plan', ...flags).status).toBe(0);
      return outputOf('t');
    };
    const first = made();
    expect([first, made()]).toEqual([expect.stringMatching(/^one /), first]);

    const [key] = /^\w+(?= +container .* toy, for \/plan$)/m.exec(burette('images').stdout);
    const note = join(rootless.home, `.cache/burette/images-v1/${key}.json`);
    writeFileSync(
      note,
      JSON.stringify({ ...JSON.parse(readFileSync(note, 'utf8')), made: Date.now() - 8 * 86_400_000 }),
    );
    expect(burette('images').stdout).toContain('expired');
    expect(made()).not.toBe(first);
    write('word', 'two');
    expect(made()).toMatch(/^two /);

    expect(burette('images', '--prune')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Removed \d+ /) });
    expect(burette('images').stdout).toBe('No image is prepared\n');
    expect(podman('images', '--format', '{{.Repository}}').sort()).toEqual(['localhost/base', 'localhost/toy']);
  },
);

withPodman('the nodes of a nodes file each get a container, on one network', () => {
  const listen = `perl -MIO::Socket::INET -e '$s = IO::Socket::INET->new(LocalPort => 80, Listen => 2); system "mutex_create up";
    print { $s->accept } "$ARGV[0]\\n" for 1, 2' "$HOSTNAME"`;
  write('tests/nodes', 'node server\nnode client\n');
  suite({
    server: [listen, "PARALLEL_WITH = 'client'"],
    client: [
      'mutex_lock up 60; for at in server $INTERNAL_IP_SERVER; do head -n 1 </dev/tcp/$at/80; done; echo $HOSTNAME',
      '',
    ],
  });
  expect([run(command()).status, lines(outputOf('client')), remains()]).toEqual([
    0,
    ['server', 'server', 'client'],
    [],
  ]);
});

withPodman("so do a plan's roles, each prepared by its own steps", () => {
  tree({
    't.fmf': 'test: . $TMT_TOPOLOGY_BASH; getent hosts ${TMT_GUESTS[db_1.hostname]} >/dev/null && ls /opt',
    'plan.fmf':
      planOf(`provision: [{name: db_1, role: server, how: container, image: base}, {name: web, how: container, image: base}]
prepare: [{where: server, script: touch /opt/db}, {where: web, script: touch /opt/web}]`),
  });
  expect(burette('run', '--plan', 'plan').status).toBe(0);
  expect([outputOf('t-on-db_1'), outputOf('t-on-web'), remains()]).toEqual(['db\n', 'web\n', []]);
});

withPodman('an image that a plan names is not pulled without --fetch, and one with no bash is an error', () => {
  tree({ 't.fmf': 'test: "true"', 'plan.fmf': planOf('provision: {how: container, image: localhost/absent}') });
  expect([burette('run', '--plan', 'plan').status, verdicts()]).toEqual([2, { '/plan': 'ERROR' }]);
  expect(resultOf('/plan').problem.message).toMatch(/localhost\/absent: this image is not here; --fetch/);

  run(['tar', '-cf', 'empty.tar', 't.fmf']);
  podman('import', 'empty.tar', 'empty');
  expect(burette('run', '--image', 'empty')).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/The container of empty could not be started: .*"bash"/),
  });
  podman('rmi', 'empty');
  expect(remains()).toEqual([]);
});

test('a note of version 1 is listed, and a damaged one is named', () => {
  write('cache/burette/images-v1/0123abcd.json', read(fixture('image-v1.json')));
  write('cache/burette/images-v1/bad.json', '{');
  const { stdout, stderr, status } = run([process.execPath, cli, 'images'], { env: { XDG_CACHE_HOME: path('cache') } });
  expect(stdout).toMatch(/^0123abcd +container +expired +debian:12, for \/plans\/smoke$/m);
  expectError({ status, stderr }, /bad.json: /);
});
