#!/bin/bash
# Makes a bootable disk of a root file system that has a kernel and cloud-init: cloud-image.sh ROOT FILE.qcow2
set -eu
root=$1 raw=$2.raw

echo 'LABEL=root / ext4 defaults 0 0' >"$root/etc/fstab"
rm -f "$root"/etc/ssh/ssh_host_*
: >"$root/etc/machine-id"
# The test must not look for a cloud's metadata service.
echo 'datasource_list: [NoCloud, None]' >"$root/etc/cloud/cloud.cfg.d/90_dpkg.cfg"

truncate -s 2G "$raw"
printf 'start=1MiB,size=100MiB,type=c,bootable\nstart=101MiB,type=83\n' | sfdisk -q "$raw"
mkfs.vfat -F 16 --offset 2048 "$raw" 102400 &>/dev/null
syslinux --offset 1048576 --install "$raw"
dd if=/usr/lib/syslinux/mbr/mbr.bin of="$raw" conv=notrunc status=none
echo 'DEFAULT vmlinuz initrd=initrd.img root=LABEL=root rw console=ttyS0 quiet' >"$raw.cfg"
mcopy -i "$raw@@1M" "$raw.cfg" ::syslinux.cfg
mcopy -i "$raw@@1M" "$root"/{vmlinuz,initrd.img} ::
mke2fs -q -t ext4 -L root -d "$root" -E offset=$((101 << 20)) "$raw" 1900M
qemu-img convert -O qcow2 "$raw" "$2"
rm "$raw" "$raw.cfg"
