#!/bin/bash
# Unpacks the tar archive on stdin: unpack.sh DIRECTORY [BASE]
#
# BASE is the run's own folder, which must be new. The harness sends this text as a command, since it brings all the rest.
[[ ! $2 ]] || mkdir -m 711 -- "$2" || exit
[[ $1 == "$2" ]] || mkdir -p -- "$1" || exit
exec tar -x -p --no-same-owner --warning=no-timestamp -f - -C "$1"
