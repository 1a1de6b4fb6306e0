#!/bin/bash
. "$(burette path)" || exit 1

words=${WORDS:-/etc/passwd}

rlJournalStart
rlPhaseStartTest 'A round trip'
rlRun "gzip -c '$words' >'$TMT_TEST_DATA/words.gz'"
rlRun "gunzip -c '$TMT_TEST_DATA/words.gz' >'$TMT_TEST_DATA/words'"
rlAssertNotDiffer "$words" "$TMT_TEST_DATA/words"
rlPhaseEnd
rlJournalEnd
