// usage: npm run package -- DIR
// Writes a noarch .rpm and an all .deb, each with its distribution's own tool.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { manifest, stage } from './stage.js';

const { version } = manifest;

function buildRpm(staged, scratch) {
  const macros = { _topdir: join(scratch, 'rpm'), burette_version: version, burette_stage: staged };
  const definitions = Object.entries(macros).flatMap(([name, value]) => ['--define', `${name} ${value}`]);
  run('rpmbuild', ['-bb', ...definitions, 'scripts/package/burette.spec']);
  return join(scratch, `rpm/RPMS/noarch/burette-${version}-1.noarch.rpm`);
}

function buildDeb(staged, scratch) {
  const control = fs.readFileSync('scripts/package/control', 'utf8').replace('@VERSION@', version);
  fs.mkdirSync(join(staged, 'DEBIAN'));
  fs.chmodSync(join(staged, 'DEBIAN'), 0o755);
  fs.writeFileSync(join(staged, 'DEBIAN/control'), control);
  const file = join(scratch, `burette_${version}-1_all.deb`);
  run('dpkg-deb', ['--root-owner-group', '-Zgzip', '--build', staged, file]);
  return file;
}

function run(program, args) {
  const { status, stderr } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${program}: ${stderr.trim().split('\n').at(-1)}`);
}

/** The file appears whole or not at all. */
function deliver(file, folder) {
  const target = join(folder, file.slice(file.lastIndexOf('/') + 1));
  fs.mkdirSync(folder, { recursive: true });
  fs.copyFileSync(file, `${target}.part`);
  fs.renameSync(`${target}.part`, target);
  console.log(target);
}

function main([folder, ...rest]) {
  if (!folder || rest.length > 0) throw new Error('usage: npm run package -- DIR');
  const builders = Object.entries({ rpmbuild: buildRpm, 'dpkg-deb': buildDeb }).filter(([tool]) => {
    const isInstalled = !spawnSync(tool, ['--version']).error;
    if (!isInstalled) console.error(`${tool} is not installed, so its package is left out`);
    return isInstalled;
  });
  if (builders.length === 0) throw new Error('there is no tool to build a package with');
  const scratch = fs.mkdtempSync(join(tmpdir(), 'burette-package-'));
  try {
    const staged = join(scratch, 'root');
    stage(staged);
    // npm runs this in the checkout, wherever the user is.
    for (const [, build] of builders) deliver(build(staged, scratch), resolve(process.env.INIT_CWD ?? '.', folder));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

try {
  main(process.argv.slice(2));
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
