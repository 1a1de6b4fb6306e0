# Cleanup

# rlCleanupAppend COMMAND
#
# Adds COMMAND to the end of the cleanup buffer. The buffer runs once, in a Cleanup phase of a new shell that starts in
# the test's first directory, with the variables and functions that the last of these calls saw. rlJournalEnd runs it,
# or else `beakerlib-testwatcher` or `burette run` does, even after Ctrl-C. Returns 0 on success, else 1.
rlCleanupAppend() {
    _burette_add_cleanup rlCleanupAppend -1 "$@"
}

# rlCleanupPrepend COMMAND
#
# As rlCleanupAppend, but adds COMMAND to the start of the buffer.
rlCleanupPrepend() {
    _burette_add_cleanup rlCleanupPrepend 0 "$@"
}

# _burette_add_cleanup FUNCTION PLACE COMMAND
_burette_add_cleanup() {
    local _burette_buffer=() _burette_new
    if (($# < 3)); then
        _burette_error "$1: needs a command"
        return 1
    fi
    _burette_expect_journal "$1" || return 1
    _burette_new=$_burette_state/cleanup.$BASHPID
    [[ ! -e $_burette_dir/cleanup.sh ]] || mapfile -d '' _burette_buffer <"$_burette_state/cleanup.buffer"
    if (($2 == 0)); then _burette_buffer=("$3" "${_burette_buffer[@]}"); else _burette_buffer+=("$3"); fi
    # The script holds every variable of the test, secrets too.
    (umask 077 && printf '%s\0' "${_burette_buffer[@]}" >|"$_burette_state/cleanup.buffer" && _burette_print_cleanup >|"$_burette_new") &&
        _burette_tool chmod u+x -- "$_burette_new" && _burette_tool mv -fT -- "$_burette_new" "$_burette_dir/cleanup.sh" && return 0
    _burette_error "$1: cannot write $_burette_dir/cleanup.sh"
    return 1
}

_burette_print_cleanup() {
    local _burette_each
    printf '#!%s\n' "$BASH"
    printf 'PATH=%q\nBURETTE_NODE=%q . %q || exit\n' "$_burette_path" "$_burette_node" "$_burette_home/beakerlib.sh"
    # A function may have been defined under extglob, and then parses only under it.
    printf 'shopt -s extglob\n'
    _burette_print_snapshot
    printf '_burette_start_dir=%q _burette_test_dir=%q BEAKERLIB_DIR=%q\n' "$_burette_start_dir" "$_burette_test_dir" "$_burette_dir"
    printf %s "_burette_clean_up \"\${1-}\""
    printf ' %q' "${_burette_buffer[@]}"
    printf '\n'
}

# Prints the test's variables and functions, without those of bash and those of the library that it has not replaced.
_burette_print_snapshot() {
    local _burette_names
    mapfile -t _burette_names <<<"$(compgen -v)"
    for _burette_each in "${_burette_names[@]}"; do
        case $_burette_each in
            _ | _burette_* | __INTERNAL_* | BASH | BASH_* | BASHOPTS | BASHPID | COMP_* | DIRSTACK | EPOCH* | EUID | FUNCNAME) ;;
            GROUPS | HISTCMD | LINENO | PIPESTATUS | PPID | PWD | RANDOM | SECONDS | SHELLOPTS | SHLVL | SRANDOM | UID) ;;
            *) declare -p "$_burette_each" || return 1 ;;
        esac
    done
    mapfile -t _burette_names <<<"$(compgen -A function)"
    # With extdebug, `declare -F` tells the file that a function came from.
    mapfile -t _burette_names <<<"$(shopt -s extdebug && declare -F "${_burette_names[@]}")"
    for _burette_each in "${_burette_names[@]}"; do
        case $_burette_each in
            _burette_own_handler\ *) ;;
            rl*" $_burette_home"/* | _burette_* | __INTERNAL_*" $_burette_home"/* | command_not_found_handle*" $_burette_home"/*) continue ;;
        esac
        declare -f "${_burette_each%% *}" || return 1
    done
}

# The body of cleanup.sh. $1 is --ending when rlJournalEnd runs it, and the rest is the buffer.
_burette_clean_up() {
    local _burette_step
    _burette_dir=
    # Whoever moves the script away runs it, so it runs once.
    _burette_attach && _burette_tool mv -fT -- "$_burette_dir/cleanup.sh" "$_burette_state/cleanup.done" 2>/dev/null || return 0
    builtin cd -- "$_burette_start_dir" || builtin cd / || return
    _burette_catch_misspellings
    if [[ $1 != --ending && ! $_burette_floor ]]; then
        [[ $_burette_status == complete ]] || _burette_mark_cut
        rlJournalStart
    fi
    rlPhaseStartCleanup
    (for _burette_step in "${@:2}"; do eval -- "$_burette_step"; done)
    rlPhaseEnd
    [[ $1 == --ending ]] || rlJournalEnd
}

# The test died. The end that its cleanup gives the journal must not make it look whole.
_burette_mark_cut() {
    _burette_record cut
    _burette_note ERROR "The test stopped before rlJournalEnd; running its cleanup"
}

# Tells a test watcher where the cleanup will be. A child test with a journal of its own finds the place taken.
_burette_announce_cleanup() {
    [[ ! ${TESTWATCHER_CLPATH-} || -s $TESTWATCHER_CLPATH ]] || printf '%s\n' "$_burette_dir/cleanup.sh" >>"$TESTWATCHER_CLPATH" || true
}

# Runs the cleanup for rlJournalEnd, unless a test watcher is going to.
_burette_run_cleanup() {
    local _burette_watched=
    [[ -e $_burette_dir/cleanup.sh ]] || return 0
    [[ ! ${TESTWATCHER_CLPATH-} ]] || _burette_slurp _burette_watched "$TESTWATCHER_CLPATH" || true
    [[ ${_burette_watched%$'\n'} != "$_burette_dir/cleanup.sh" ]] || return 0
    "$BASH" "$_burette_dir/cleanup.sh" --ending || true
    _burette_close_open_phases 0
}
