#!/bin/bash
# shellcheck disable=SC2016,SC2034,SC2154 # rlRun evaluates its command, and sets rlRun_LOG
. "$(burette path)" || exit 1
set -o pipefail

rlJournalStart

rlPhaseStartSetup
rlRun 'work=$(mktemp -d)' 0 "Make a work directory" || rlDie "No work directory"
if [[ ${TARBALL-} == *://* ]]; then
    rlRun 'curl -fsSL -o "$work/release" "$TARBALL"' 0 "Download the tarball"
elif [[ ${TARBALL-} ]]; then
    rlRun 'cp "$TARBALL" "$work/release"' 0 "Copy the tarball"
else
    rlRun 'mkdir "$work/demo-1.0" && touch "$work/demo-1.0/LICENSE" && tar -czf "$work/release" -C "$work" demo-1.0' 0 "Make a tarball"
fi
rlPhaseEnd

rlPhaseStartTest "Contents"
rlRun -s 'tar -tf "$work/release"' 0 "List the tarball"
rlAssertEquals "It has one top directory" "$(cut -d/ -f1 "$rlRun_LOG" | sort -u | wc -l)" 1
rlAssertGrep '/(LICEN[CS]E|COPYING)' "$rlRun_LOG" -Eq
rlPhaseEnd

rlPhaseStartCleanup
rlRun 'rm -r "$work"' 0 "Remove the work directory"
rlPhaseEnd

rlJournalEnd
