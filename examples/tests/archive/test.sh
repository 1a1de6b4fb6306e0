#!/bin/bash
# shellcheck disable=SC2016 # rlRun evaluates its command
. "${BEAKERLIB:-/usr/share/beakerlib}/beakerlib.sh" 2>/dev/null || . "$(burette path)" || exit 1

TEST=${TEST:-/examples/tar/Sanity/archive}

rlJournalStart

rlPhaseStartSetup
rlRun 'work=$(mktemp -d)' 0 "Make a work directory"
rlRun 'pushd "$work"' || rlDie "No work directory"
rlRun 'mkdir site && seq 50000 >site/numbers && echo welcome >"site/read me" && chmod 600 site/numbers' 0 "Make some files"
rlPhaseEnd

rlPhaseStartTest "Packing and unpacking"
rlRun 'tar -czf site.tgz site'
rlRun -s 'tar -tzf site.tgz' 0 "List the archive"
rlAssertGrep "site/read me" "$rlRun_LOG"
rlRun 'mkdir copy && tar -xpzf site.tgz -C copy'
rlAssertNotDiffer site/numbers copy/site/numbers
rlAssertEquals "The mode comes back" "$(stat -c %a copy/site/numbers)" 600
rlLogMetricLow archive-bytes "$(wc -c <site.tgz)" 0.05
rlPhaseEnd

rlPhaseStartTest "A damaged archive"
rlRun 'head -c 2000 site.tgz >damaged.tgz'
rlRun -s 'LC_ALL=C tar -tzf damaged.tgz' 2 "tar refuses it"
rlAssertGrep "unexpected end of file" "$rlRun_LOG"
rlFileSubmit "$rlRun_LOG" tar-errors.txt
rlPhaseEnd

rlPhaseStartCleanup
rlRun popd
rlRun 'rm -r "$work"' 0 "Remove the work directory"
rlPhaseEnd

rlJournalEnd
