#!/bin/bash
# Runs a command for a harness at the other end of ssh: remote.sh SPOOL COMMAND...
#
# Its output goes to stdout, and what it adds to the record log goes to stderr, so the harness has both if this machine
# dies. They pass through files: a daemon that keeps them open cannot keep the connection open, and a lost connection
# does not kill the test in the middle of a change.

spool=$1
shift
records=$BURETTE_TEST_DIR/journal.records
(umask 077 && : >"$spool.output" && mkfifo "$spool.pipe") && : >>"$records" || exit

(
    trap '' HUP
    cat "$spool.pipe" >>"$spool.output" &
    relay=$!
    # Job control gives the command a process group, and leaves it its SIGINT.
    set -m
    (trap - HUP && export "$BURETTE_MARK=1" && exec "$@") >"$spool.pipe" 2>&1 &
    set +m
    echo "$!" >"$spool.pid"
    wait "$!"
    echo "$?" >"$spool.status"
    for _ in {1..30}; do kill -0 "$relay" && sleep 0.01; done
) </dev/null &>/dev/null &
waiter=$!

tail -c +1 -f -s 0.02 --pid "$waiter" -- "$records" >&2 &
tail -c +1 -f -s 0.02 --pid "$waiter" -- "$spool.output" &
wait
# In the framing of the record log, whose readers pass over a kind that they do not know.
printf '\n\x1e0\texit\t%s\t%s\t%s\t%s\n' "$(<"$spool.status")" "$([[ ! -e $BURETTE_TEST_DIR/.reboot ]] || echo reboot)" "$(uname -m)" "$HOSTNAME" >&2
rm -f -- "$spool".{output,pipe,pid,status}
