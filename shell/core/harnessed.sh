# What the library does for a test that `burette run` started, which $BURETTE_TEST_DIR tells.

# A script that sources the library and never starts a journal has stopped early, whatever its exit status.
[[ ! ${BURETTE_TEST_DIR-} ]] || { true >>"$BURETTE_TEST_DIR/.sourced"; } 2>/dev/null || true

# Sets the variable named $1 to the folder in which the harness keeps what it needs of a journal that lies elsewhere.
# Fails for any other journal.
_burette_find_harness_copy() {
    [[ ${BURETTE_TEST_DIR-} && ! $BURETTE_TEST_DIR -ef $_burette_dir && ! $_burette_recipients ]] || return 1
    printf -v "$1" %s "$BURETTE_TEST_DIR/elsewhere/$_burette_journal_id"
}

# Lets the harness find a journal that the test keeps somewhere else. The processes above this one tell it whether the
# journal is the subject of another. So is one that a process starts while it is in the middle of its own, in
# the directory $1.
_burette_tell_harness() {
    local _burette_copy _burette_ancestors
    _burette_find_harness_copy _burette_copy || return 0
    _burette_name_ancestors _burette_ancestors
    if [[ $1 && $1 != "$_burette_dir" ]]; then
        _burette_ancestors+=${_burette_process%.*}+
    fi
    _burette_tool mkdir -p -- "$_burette_copy" 2>/dev/null || return 0
    printf '%s\n%s' "$_burette_ancestors" "$_burette_dir" >|"$_burette_copy/place" || true
}

# A wrapper may remove the journal's directory before the harness gets to read it.
_burette_copy_log_to_harness() {
    local _burette_copy
    _burette_find_harness_copy _burette_copy && [[ -d $_burette_copy ]] || return 0
    _burette_tool cp -T -- "$_burette_log" "$_burette_copy/records" || true
}

# The harness renders a plain journal.xml itself, which spares each test the start of Node.
_burette_harness_renders() {
    [[ ${BURETTE_TEST_DIR-} -ef $_burette_dir && ${BEAKERLIB_JOURNAL:-1} == 1 ]] || return 1
    # A command that is to submit the file needs it, unless that would only copy it to where it lies.
    [[ ! ${TESTID-} || ${BEAKERLIB_COMMAND_SUBMIT_LOG-} == tmt-file-submit ]]
}

# Runs a command that adds to the test's journal. For a test with none, the log in the harness's directory takes it.
_burette_in_harness_log() {
    if _burette_attach; then
        _burette_load_counts
    elif [[ ${_burette_owner-} && ! -w $BURETTE_TEST_DIR ]]; then
        _burette_require_journal
    else
        local _burette_dir _burette_log _burette_state_dir
        _burette_prepare_directory "$BURETTE_TEST_DIR" || _burette_give_up "$BURETTE_TEST_DIR"
    fi
    "$@"
}

# Records that the test is cut short, for the reason $1 if there is one.
_burette_record_cut() {
    _burette_record cut "${1-}"
    true 2>/dev/null >>"$_burette_state_dir/cut" || true
}
