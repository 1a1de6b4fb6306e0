#!/bin/bash
# shellcheck disable=SC2016,SC2034,SC2154 # rlRun evaluates its command, and sets rlRun_LOG
. "$(burette path)" || exit 1

rlJournalStart

rlPhaseStartSetup
rlRun 'work=$(mktemp -d)' 0 "Make a work directory" || rlDie "No work directory"
rlCleanupAppend 'rlRun "rm -r $work" 0 "Remove the work directory"'
rlRun 'echo port=80 >"$work/app.conf" && sha256sum "$work/app.conf" >"$work/sums"' 0 "Write a file and its checksum"
rlRun 'rlFileBackup "$work/app.conf"'
rlPhaseEnd

rlPhaseStartTest "A change is noticed"
rlRun 'echo port=8080 >"$work/app.conf"' 0 "Change the file"
rlRun -s 'LC_ALL=C sha256sum -c "$work/sums"' 1 "The check fails"
rlAssertGrep FAILED "$rlRun_LOG"
rlRun rlFileRestore
rlRun 'sha256sum -c "$work/sums"' 0 "The check passes again"
rlPhaseEnd

rlJournalEnd
