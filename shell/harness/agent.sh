#!/bin/bash
# What the harness does on the machine where a test runs, be that its own or a remote one: agent.sh ACTION ARGUMENT...
# $BURETTE_TEST_DIR is the test's directory of results there.

home=${BURETTE_TEST_DIR-}
unset BURETTE_TEST_DIR BEAKERLIB_DIR BEAKERLIB_PROFILING
. "${BASH_SOURCE[0]%/*}/../beakerlib.sh" || exit 2

# A test that chose another directory for its journal has left a link to it.
journal=$home
[[ -s $home/journal.records || ! -L $home/elsewhere.records ]] || journal=$(dirname -- "$(readlink -- "$home/elsewhere.records")")

# require check|install REQUIREMENT...
#
# Fails, with the cause as its last line, unless all are met.
require() {
    local missing=() each
    for each in "${@:2}"; do _burette_find_provider "$each" || missing+=("$each"); done
    ((${#missing[@]})) || return 0
    if [[ $1 == install ]]; then
        _burette_packager add "${missing[@]}" </dev/null
        require check "${missing[@]}"
    else
        printf -v each ', %s' "${missing[@]}"
        echo "not installed: ${each#, }"
        return 1
    fi
}

# stop MARK REASON [PID]
#
# Ends a process tree. TERM comes first, for the test's own traps. The record before it keeps a trap that ends the journal
# from making it look whole.
stop() {
    _burette_clock
    if [[ $2 && -s $journal/journal.records ]]; then
        _burette_log=$journal/journal.records
        _burette_record cut "$2"
    fi
    _burette_kill_tree TERM "$1" "${@:3}"
}

# tidy
#
# Runs the cleanup of a test that did not get to its end, and restores its files and services.
tidy() {
    local list
    [[ ! -f $journal/cleanup.sh ]] || bash "$journal/cleanup.sh"
    [[ -d $journal/backup.state ]] || return 0
    BEAKERLIB_DIR=$journal
    _burette_attach || _burette_use_directory "$journal"
    _burette_feed=_burette_print_environment _burette_backend services recover
    (($? == _burette_no_backend)) || return 0
    for list in "$journal"/backup.state/*.list; do
        list=${list##*/backup} list=${list%.list}
        rlFileRestore --namespace "${list#-}"
    done
}

"$@"
