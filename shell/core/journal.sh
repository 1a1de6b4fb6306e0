# Journalling

# rlJournalStart
#
# Opens the journal in `$BEAKERLIB_DIR`, else in `/var/tmp/beakerlib-$TESTID`, else in a new directory under /var/tmp,
# and exports that as `BEAKERLIB_DIR`. If the directory holds a journal, it is continued: after a reboot, from an EXIT
# trap, or by a child test. Returns 0. If the directory cannot be written, the test exits with status 1.
rlJournalStart() {
    local _before=$_burette_dir
    _burette_make_directory
    _burette_catch_misspellings
    _burette_clear_counts
    [[ ! -s $_burette_state/counts ]] || _burette_load_counts
    _burette_load_name
    if [[ $_before == "$_burette_dir" && ${_burette_starter-} == "$BASHPID" && $_burette_status != complete ]]; then
        # A test that is sourced inside a phase is a guest until its rlJournalEnd.
        if [[ ${FUNCNAME[1]-} == source ]] && ((_burette_depth)); then _burette_sourced_floor=$_burette_depth; fi
    elif _burette_has_other_owner; then
        _burette_floor=$_burette_depth
    else
        _burette_open_journal
    fi
    _burette_starter=$BASHPID
    _burette_announce_cleanup
    _burette_judge
    return 0
}

_burette_open_journal() {
    local _zone _offset
    if [[ $_burette_status != complete || ! -s $_burette_log ]]; then
        _burette_replay || _burette_give_up "$_burette_dir"
    fi
    _burette_take_ownership
    _burette_tell_harness
    printf -v _offset '%(%z)T' -1
    printf -v _zone '%(%Z)T' -1
    _burette_record start "$_burette_log_version" "$_offset" "$_zone"
    if ((_burette_started == 0)); then
        _burette_started=$((_burette_now / 1000000))
        _burette_write_header
    fi
    _burette_reopen_journal
    ((_burette_lost == 0)) || _burette_give_up "$_burette_dir"
}

# Withdraws the reports of an earlier end, which would outlive a test that is killed from here on.
_burette_reopen_journal() {
    [[ $_burette_status != complete ]] || _burette_status=incomplete
    [[ ! -e $_burette_dir/journal.xml ]] || _burette_tool rm -f -- "$_burette_dir/journal.xml" || true
    _burette_save_counts
    _burette_write_results
}

# rlJournalEnd
#
# Closes any phase that is still open, runs the cleanup buffer, prints the summary, and writes TestResults and
# journal.xml. With `$TESTID` set it also submits journal.xml.
# `BEAKERLIB_JOURNAL=0` omits journal.xml; any other value names an XSLT template that
# transforms it, by path or by its name in the xslt folder.
#
# Returns 0 whatever the verdict, or with `BURETTE_EXIT_CODE=1`, 1 unless the test passed. Returns 1 if the journal
# could not be written.
rlJournalEnd() {
    local _burette_end_status=0
    _burette_require_journal
    local _burette_keep=${_burette_sourced_floor:-$_burette_floor}
    _burette_sourced_floor=
    _burette_close_open_phases "${_burette_keep:-0}"
    if [[ ! $_burette_keep ]]; then
        # As in BeakerLib, the cleanup buffer is no part of the fingerprints.
        _burette_take_fingerprints
        _burette_run_cleanup
    fi
    _burette_write_heading "$_burette_name"
    if [[ $_burette_keep ]]; then
        _burette_judge
    else
        _burette_finish_journal || _burette_end_status=1
    fi
    _burette_clock
    _burette_write_summary "$_burette_verdict" "$((_burette_now / 1000000 - _burette_started))" \
        "Phases: $_burette_passed good, $_burette_failed bad" "OVERALL RESULT: $_burette_verdict ($_burette_name)"
    [[ ${BURETTE_EXIT_CODE-} != 1 || $_burette_verdict == PASS ]] || _burette_end_status=1
    if [[ ! $_burette_keep && ${TESTID-} && ${BEAKERLIB_COMMAND_SUBMIT_LOG-} && -f $_burette_dir/journal.xml ]]; then
        _burette_call_harness "$BEAKERLIB_COMMAND_SUBMIT_LOG" -l "$_burette_dir/journal.xml" ||
            _burette_error "rlJournalEnd: could not submit journal.xml"
    fi
    return "$_burette_end_status"
}

_burette_finish_journal() {
    local _status=0
    _burette_remove_captures
    ((_burette_serial)) || _burette_warn "The test has no phase, so it checked nothing"
    _burette_note LOG "Phases fingerprint:  $_burette_phases_fingerprint"
    _burette_note LOG "Asserts fingerprint: $_burette_asserts_fingerprint"
    [[ ${BEAKERLIB_JOURNAL-} == 0 ]] || _burette_note LOG "JOURNAL XML: $_burette_dir/journal.xml"
    _burette_note LOG "JOURNAL TXT: $_burette_dir/journal.txt"
    _burette_stamp_header
    _burette_has_lost || _burette_write_reports || _status=1
    # The reports themselves may be what did not fit, so this is a second try as well as an alternative.
    if ((_burette_lost)); then
        _burette_open_phase FAIL "Writing the journal"
        _burette_close_phase closed
        _burette_write_reports || true
        _status=1
    fi
    return "$_status"
}

_burette_write_reports() {
    _burette_judge
    _burette_record end "$_burette_verdict"
    _burette_status=complete
    _burette_save_counts
    _burette_write_results
    [[ ${BEAKERLIB_JOURNAL-} == 0 ]] || _burette_harness_renders || _burette_write_xml
}

_burette_write_xml() {
    local _status=0 _template=${BEAKERLIB_JOURNAL-}
    [[ $_template != 1 ]] || _template=
    if [[ $_template && ($_template == */* || ! -f $_burette_home/../xslt/$_template) ]]; then
        _burette_absolute _template "$_template"
    fi
    _burette_backend journal write "$_template" || _status=$?
    if ((_status == _burette_no_backend)); then
        _burette_warn "journal.xml was not written: $_burette_backend_trouble. Make it with: burette convert --to xml $_burette_dir"
    elif ((_status == 2)); then
        _burette_lose "$_burette_dir/journal.xml"
    else
        return "$_status"
    fi
}

# rlGetTestState
#
# Returns the number of failed asserts so far, at most 255, and sets `ECODE` to the exact number.
rlGetTestState() {
    if _burette_attach; then
        _burette_load_counts
        _burette_judge
    fi
    ECODE=$__INTERNAL_TEST_STATE
    return "$((ECODE > 255 ? 255 : ECODE))"
}

# rlGetPhaseState
#
# Returns the number of failed asserts in the open phase, at most 255, and sets `ECODE` to the exact number.
rlGetPhaseState() {
    ECODE=0
    if _burette_attach && _burette_load_counts && ((_burette_depth)); then
        _burette_count_phase
        ECODE=$_burette_bad
    fi
    return "$((ECODE > 255 ? 255 : ECODE))"
}
