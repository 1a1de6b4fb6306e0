#!/bin/bash
# shellcheck disable=SC2016,SC2034,SC2154 # rlRun evaluates its command, and sets rlRun_LOG
. "$(burette path)" || exit 1

url=http://${INTERNAL_IP_SERVER:-127.0.0.1}:${PORT:-18765}/greeting

rlJournalStart

rlPhaseStartTest "Fetching"
rlRun 'mutex_lock ready 60' 0 "Wait for the server" || rlDie "There is no server"
rlRun -s 'curl -fsS --noproxy "*" "$url"' 0 "Fetch the greeting"
rlAssertGrep "hello from" "$rlRun_LOG"
rlRun 'mutex_create fetched' 0 "Let the server stop"
rlPhaseEnd

rlJournalEnd
