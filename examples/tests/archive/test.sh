#!/bin/bash
# shellcheck disable=SC2016,SC2034,SC2154 # rlRun evaluates its command, and sets rlRun_LOG
. "$(burette path)" || exit 1

compressor=${COMPRESSOR:-gzip}

rlJournalStart

rlPhaseStartSetup
rlRun 'work=$(mktemp -d)' 0 "Make a work directory"
rlRun 'pushd "$work"' || rlDie "No work directory"
rlRun 'mkdir site && seq 50000 >site/numbers && echo welcome >"site/read me" && chmod 600 site/numbers' 0 "Make some files"
rlPhaseEnd

rlPhaseStartTest "Packing and unpacking"
if type -P "$compressor" >/dev/null; then
    rlRun "tar -I $compressor -cf site.packed site"
    rlRun -s 'tar -tf site.packed' 0 "List the archive"
    rlAssertGrep "site/read me" "$rlRun_LOG"
    rlRun 'mkdir copy && tar -xpf site.packed -C copy' 0 "Unpack it"
    rlAssertNotDiffer site/numbers copy/site/numbers
    rlAssertEquals "The mode comes back" "$(stat -c %a copy/site/numbers)" 600
    rlLogMetricLow archive-bytes "$(wc -c <site.packed)" 0.05
else
    rlSkip "$compressor is not installed"
fi
rlPhaseEnd

rlPhaseStartTest "A damaged archive"
rlRun 'tar -cf whole.tar site && head -c 20000 whole.tar >damaged.tar' 0 "Cut an archive short"
rlRun -s 'LC_ALL=C tar -tf damaged.tar' 2 "tar refuses it"
rlAssertGrep "Unexpected EOF" "$rlRun_LOG"
rlFileSubmit "$rlRun_LOG" tar-errors.txt
rlPhaseEnd

rlPhaseStartCleanup
rlRun popd
rlRun 'rm -r "$work"' 0 "Remove the work directory"
rlPhaseEnd

rlJournalEnd
