// The .rpm and the .deb, installed by rpm and dpkg in a scratch root.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { libraryTest } from '../support/journal.js';
import { needs } from '../support/needs.js';
import { lines, path, read, root, run, write } from '../support/sandbox.js';
import { outcomes } from '../support/xml.js';

const packages = mkdtempSync(join(tmpdir(), 'burette-packages-'));
afterAll(() => rmSync(packages, { recursive: true, force: true }));

function shell(text) {
  const { status, stdout, stderr } = run(['bash', '-ec', text], {
    env: { PATH: `${process.env.PATH}:/usr/sbin:/sbin`, packages },
  });
  if (status !== 0) throw new Error(`${text}\n${stdout}${stderr}`);
  return stdout;
}

const managers = {
  rpm: {
    // The stand-in for BeakerLib has a file at the same path, and one of its own.
    makeOld: `printf '%s\\n' 'Name: beakerlib' 'Version: 1.33' 'Release: 1' 'Summary: s' 'License: MIT' 'BuildArch: noarch' %description d %install \\
      'mkdir -p %buildroot/usr/share/beakerlib; touch %buildroot/usr/share/beakerlib/{beakerlib,old}.sh' %files /usr/share/beakerlib >old.spec
      rpmbuild -bb -D "_topdir $PWD/b" -D '_buildshell /bin/bash' old.spec; cp b/RPMS/noarch/*.rpm old.package; mkdir root`,
    install: (file) => `rpm --root "$PWD/root" --dbpath /db -U --nodeps ${file}`,
    file: '$packages/burette-*.noarch.rpm',
    installed: 'rpm --root "$PWD/root" --dbpath /db -qa --qf "%{NAME}\\n"',
    relations: 'rpm -qp --provides --requires $packages/*.rpm',
    remove: 'rpm --root "$PWD/root" --dbpath /db -e burette',
  },
  deb: {
    makeOld: `mkdir -p old/{DEBIAN,usr/share/beakerlib} root/db/{info,updates}; touch old/usr/share/beakerlib/{beakerlib,old}.sh root/db/status
      printf 'Package: beakerlib\\nVersion: 1.33\\nArchitecture: all\\nMaintainer: none\\nDescription: d\\n' >old/DEBIAN/control; dpkg-deb -b old old.package`,
    install: (file) => `dpkg --root="$PWD/root" --admindir="$PWD/root/db" --log=log --force-depends -i ${file}`,
    file: '$packages/burette_*_all.deb',
    installed: "dpkg-query --admindir=root/db -W -f '${db:Status-Status} ${Package}\\n' | sed -n 's/^installed //p'",
    relations: 'dpkg-deb -f $packages/*.deb Provides Depends',
    remove: 'dpkg --root="$PWD/root" --admindir="$PWD/root/db" --log=log -P burette',
  },
};

needs('namespaces', 'rpmbuild', 'dpkg-deb', 'man').each(Object.entries(managers))(
  'the %s replaces beakerlib, runs a test from the usual path, and goes cleanly',
  (_, manager) => {
    shell(`[[ $(ls $packages) ]] || npm --prefix ${root} run package -- $packages`);
    expect(shell(manager.relations)).toMatch(/beakerlib \(?= 1\.32[^]*nodejs.* \(?>= 20\.5/);
    shell(`${manager.makeOld}; ${manager.install('old.package')}; ${manager.install(manager.file)}`);
    expect(lines(shell(manager.installed))).toEqual(['burette']);

    const body = 'rlRun "rlFileBackup test.sh && rlFileRestore"';
    write(
      'tests/t/test.sh',
      libraryTest(body).replace('"$BEAKERLIB/beakerlib.sh"', '/usr/share/beakerlib/beakerlib.sh'),
    );
    // The scratch root lies over this machine's /usr, which brings bash and Node. The checkout is hidden.
    write(
      'use.sh',
      `mount -t overlay -o "ro,lowerdir=$PWD/root/usr:/usr" none /usr; mount -t tmpfs none ${root}
      /usr/bin/burette run tests; /usr/bin/burette lint tests; /usr/bin/burette link --prefix /usr
      (cd tests/t; BEAKERLIB_DIR=../../journal BEAKERLIB_JOURNAL=xunit.xsl BURETTE_XSLT=builtin beakerlib-testwatcher bash test.sh)
      jlogger testcase; man -w 7 burette >man-path`,
    );
    shell('unshare --mount bash -e use.sh');
    expect([outcomes(read('results/junit.xml')), outcomes(read('journal/journal.xml'))]).toEqual([
      ['Test: pass'],
      ['Test: pass'],
    ]);
    expect(read('man-path')).toBe('/usr/share/man/man7/burette.7.gz\n');

    shell(manager.remove);
    expect(
      shell(
        `find ${path('root')} -path '*/root/db' -prune -o \\( ! -type d -o -name 'burette*' -o -name 'beakerlib*' \\) -print`,
      ),
    ).toBe('');
  },
  900_000,
);
