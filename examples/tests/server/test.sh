#!/bin/bash
# shellcheck disable=SC2016,SC2034,SC2154 # rlRun evaluates its command, and sets rlRun_LOG
. "$(burette path)" || exit 1

address=${INTERNAL_IP_SERVER:-127.0.0.1} port=${PORT:-18765}

rlJournalStart

rlPhaseStartSetup
rlRun 'site=$(mktemp -d)' 0 "Make a site" || rlDie "No directory"
rlRun 'echo "hello from $HOSTNAME" >"$site/greeting"' 0 "Write a page"
rlRun 'python3 -m http.server --bind "$address" --directory "$site" "$port" 2>"$site/log" &' 0 "Start the server"
server=$!
rlRun "rlWaitForSocket $port -p $server -t 30" || rlDie "The server does not listen"
rlPhaseEnd

rlPhaseStartTest "Serving"
rlRun 'mutex_create ready' 0 "Let the client begin"
rlRun 'mutex_lock fetched 60' 0 "Wait for the client"
rlAssertGrep 'GET /greeting' "$site/log"
rlPhaseEnd

rlPhaseStartCleanup
rlRun 'kill "$server" && rm -r "$site"' 0 "Stop the server"
rlPhaseEnd

rlJournalEnd
