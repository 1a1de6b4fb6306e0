// Makes QEMU guests from a cloud image.
import { realpathSync, statSync, symlinkSync } from 'node:fs';
import { machine } from 'node:os';
import { basename, join } from 'node:path';
import { parseDuration } from '../../../io/durations.js';
import { blaming, causeOf, InputError } from '../../../io/errors.js';
import type { Bench, Maker, Origin } from '../maker.js';
import { requireTools } from '../tools.js';
import { type Access, makeAccess } from './access.js';
import { bootGuest } from './guest.js';
import { type Disk, diskName, examineDisk, makeOverlay } from './qemu.js';

const defaultMegabytes = 2048;

export async function guestMaker(bench: Bench, origin: Extract<Origin, { kind: 'guest' }>): Promise<Maker> {
  const { image, megabytes = defaultMegabytes } = origin;
  const file = blaming(image, () => realpathSync(image));
  if (machine() !== 'x86_64') throw new InputError(image, 'Burette runs virtual machines only on x86_64');
  requireTools('a virtual machine', ['qemu-system-x86_64', 'qemu-img', 'ssh', 'ssh-keygen', 'setpriv']);
  const original = await diskOf(image, file);
  const bootSeconds = blaming('BURETTE_BOOT_TIMEOUT', () => parseDuration(process.env.BURETTE_BOOT_TIMEOUT ?? '10m'));
  const { size, mtimeMs, ino } = statSync(file);
  let access: Promise<Access> | undefined;
  return {
    name: `the guest of ${basename(image)}`,
    image: { kind: 'guest', name: file, id: [file, ino, size, mtimeMs].join(' ') },
    inherited: {},
    keepsNetwork: true,
    start: async ({ state, hostname, signal }) => {
      access ??= makeAccess(bench.newFolder(), hostname);
      const { seed, sshConfig } = await access;
      const folder = bench.newFolder();
      symlinkSync(seed, join(folder, 'seed'));
      await makeOverlay(join(folder, diskName), state ? await examineDisk(state) : original);
      return bootGuest({ folder, megabytes, sshConfig, bootSeconds, signal });
    },
    close: () => Promise.resolve(),
  };
}

async function diskOf(image: string, file: string): Promise<Disk> {
  const disk = await examineDisk(file).catch((error: unknown) => {
    throw new InputError(image, causeOf(error));
  });
  // To QEMU, any file is a raw disk: also the error page of a failed download.
  if (image.endsWith('.qcow2') && disk.format !== 'qcow2') throw new InputError(image, 'not a qcow2 image');
  return disk;
}
