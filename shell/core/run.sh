# Running commands

# rlRun [-t] [-l] [-c] [-s] COMMAND [STATUS [COMMENT]]
#
# Evaluates COMMAND in the test's own shell, and asserts that its exit status is in the list STATUS, such as `0,1` or
# `2-5,26` (by default 0). COMMAND has the default IFS. Returns the command's status, expected or not.
#
# - `-s` saves stdout and stderr in a file named by `$rlRun_LOG`. That is an array, newest first, and rlJournalEnd
#   removes its files.
# - `-l` logs the last 50 lines of the output.
# - `-c` logs them only if the assert fails.
# - `-t` starts each line with `STDOUT: ` or `STDERR: `.
#
# With any of these, both streams show on stdout, and a failure keeps the end of the output for the reports.
rlRun() {
    local _burette_flags='' _burette_capture='' _burette_exit=0 _burette_account _burette_concluding=
    if [[ $# -gt 3 || ${1-} == -* || ${2-} == -* || ${3-} == -* ]]; then
        local _burette_operands
        _burette_operands=()
        _burette_parse_run_options "$@"
        set -- "${_burette_operands[@]}"
    fi
    local _burette_command="${1-}" _burette_expected="${2:-0}"
    if [[ $_burette_command != *[![:space:]]* ]]; then
        rlFail "rlRun: got empty or blank command '$_burette_command'!"
        return "$?"
    fi
    _burette_announce_run "${3-}"
    # The command must not run under `||`, where a `set -e` of its own would be ignored and its failure lost.
    if [[ $_burette_flags ]]; then _burette_evaluate_captured; else _burette_evaluate; fi
    _burette_concluding=$_burette_account
    if [[ ! $_burette_flags && $_burette_expected == "$_burette_exit" ]]; then
        rljAddTest "${3:-"Command '$1'"} (Expected $_burette_exit, got $_burette_exit)" PASS "$1"
    else
        _burette_judge_run "$_burette_expected" "${3:-"Command '$1'"}"
    fi
    # A library that wraps rljAddTest may have kept the assert to itself.
    [[ ! $_burette_concluding ]] || _burette_record concluded "$_burette_account"
    _burette_close_account "$_burette_account"
    return "$_burette_exit"
}

# A word that starts with a dash may be the comment. Before that, it is an option, and an unknown one is dropped.
_burette_parse_run_options() {
    while (($#)); do
        if [[ $1 == -- ]]; then
            _burette_operands+=("${@:2}")
            return 0
        elif [[ $1 == -?* && ${1:1} != *[!tlcs]* ]]; then
            _burette_flags+=$1
        elif [[ $1 == -?* ]] && ((${#_burette_operands[@]} < 2)); then
            _burette_error "rlRun: unknown option $1"
            [[ ${1:1} == *[![:alnum:]]* ]] || _burette_flags+=${1//[!tlcs]/}
        else
            _burette_operands+=("$1")
        fi
        shift
    done
}

_burette_announce_run() {
    [[ $_burette_dir ]] || _burette_require_journal
    [[ $_burette_journal_state != complete ]] || _burette_reopen_if_complete
    [[ ! $_burette_flags ]] || _burette_new_capture
    _burette_locate
    _burette_open_account run "$_burette_command" "${_burette_capture##*/}"
    _burette_record run "$_burette_command" "$_burette_caller_file" "$_burette_caller_line" "${_burette_capture##*/}" "$_burette_account"
    if [[ $1 ]]; then
        _burette_format BEGIN "$1 :: actually running '$_burette_command'"
    else
        _burette_format BEGIN "Running '$_burette_command'"
    fi
    _burette_show BEGIN
}

# Evaluates _burette_command and sets _burette_exit. The test's `set -e` pauses, so that the failure gets recorded.
_burette_evaluate() {
    local _burette_in_run="$_burette_expected" _burette_options="$-"
    [[ $_burette_options != *e* ]] || set +e
    _burette_eval
    _burette_exit=$?
    [[ $_burette_options != *e* ]] || set -e
}

# A function of its own, for a `return` in the command to return from.
_burette_eval() {
    # As in BeakerLib, the command splits its words in the usual way, and the caller's IFS comes back afterwards.
    [[ ${IFS+${IFS@a}} == *r* ]] || local IFS=$' \t\n' || true
    eval -- "$_burette_command"
}

# _burette_judge_run STATUS_LIST MESSAGE
_burette_judge_run() {
    local _burette_match=0 _burette_output='' _burette_detail="(Expected $1, got $_burette_exit)"
    [[ $1 == "$_burette_exit" ]] || _burette_match_status "$1" "$_burette_exit" || _burette_match=$?
    ((_burette_match != 2)) || _burette_judge_bad_list "$1"
    [[ ! $_burette_flags ]] || _burette_use_capture
    _burette_conclude "$_burette_match" "$2" "$_burette_detail" "$_burette_command" || true
}

_burette_judge_bad_list() {
    local _burette_problem="rlRun: '$1' is not a list of exit statuses; a comment is the third argument"
    if _burette_is_strict; then
        _burette_error "$_burette_problem"
    else
        _burette_warn "$_burette_problem"
        if _burette_mentions_status "$1" "$_burette_exit"; then _burette_match=0; fi
    fi
}

_burette_use_capture() {
    if [[ $_burette_flags == *l* || ($_burette_flags == *c* && $_burette_match != 0) ]]; then _burette_log_output; fi
    ((_burette_match == 0)) || _burette_keep_output "$_burette_capture"
    if [[ $_burette_flags == *s* ]]; then
        _burette_publish_capture
    else
        true >|"$_burette_capture" || true
    fi
}

_burette_publish_capture() {
    if [[ ${rlRun_LOG+${rlRun_LOG@a}} == *r* ]]; then
        _burette_alarm "rlRun: cannot set rlRun_LOG, which the test has made read-only"
    else
        rlRun_LOG=("$_burette_capture" "${rlRun_LOG[@]}")
    fi
}
