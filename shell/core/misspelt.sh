# Turns a call to a missing rl function, which bash would only complain about, into a failed assert.

# Installs our handler, in front of any that the test has.
_burette_catch_misspellings() {
    local _body=''
    if declare -F command_not_found_handle >/dev/null; then
        # It is nearly always ours already, and a file tells that without a fork.
        if [[ ${_burette_state-} ]] && { declare -f command_not_found_handle >|"$_burette_state/handler.$BASHPID"; } 2>/dev/null; then
            _burette_slurp _body "$_burette_state/handler.$BASHPID" || true
        fi
        [[ $_body == *_burette_command_not_found* ]] || _body=$(declare -f command_not_found_handle)
        [[ $_body != *_burette_command_not_found* ]] || return 0
        eval "_burette_own_handler${_body#command_not_found_handle}"
    fi
    # shellcheck disable=SC2317
    command_not_found_handle() { _burette_command_not_found "$@"; }
}
_burette_catch_misspellings

# bash runs this in a subshell.
_burette_command_not_found() {
    # The guard stops a loop through a test's handler that calls a copy of ours.
    if [[ ! ${_burette_handling-} ]]; then
        _burette_handling=1
        shopt -u nocasematch
        if [[ $1 == rl[[:upper:]]* && ! ${_burette_in_run-} ]]; then _burette_report_misspelling "$1"; fi
        if declare -F _burette_own_handler >/dev/null; then
            _burette_own_handler "$@"
            return
        fi
    fi
    _burette_locate
    printf '%s: line %s: %s: command not found\n' "$_burette_file" "$_burette_line" "$1" >&2
    return 127
}

_burette_report_misspelling() {
    local _nearest _message="$1: no such function"
    _burette_find_nearest "$1"
    _message+=${_nearest:+"; did you mean $_nearest?"}
    if _burette_is_strict; then __INTERNAL_LogAndJournalFail "$_message"; else _burette_warn "$_message"; fi
}

# Sets _nearest to the defined rl function with the fewest edits from $1.
_burette_find_nearest() {
    local IFS=$'\n' _name _distance _best=99 _gap
    _nearest=
    ((${#1} <= 64)) || return 0
    for _name in $(compgen -A function rl); do
        _gap=$((${#_name} - ${#1}))
        ((${_gap#-} < _best)) || continue
        _burette_edit_distance "${1,,}" "${_name,,}" "$_best"
        if ((_distance < _best)); then _best=$_distance _nearest=$_name; fi
    done
}

# Sets _distance to the Levenshtein distance of $1 and $2, or to $3 as soon as it cannot be less.
_burette_edit_distance() {
    local _row=() _i _j _diagonal _cost _least
    for ((_j = 0; _j <= ${#2}; _j++)); do _row[_j]=$_j; done
    for ((_i = 1; _i <= ${#1}; _i++)); do
        _diagonal=${_row[0]} _row[0]=$_i _least=$_i
        for ((_j = 1; _j <= ${#2}; _j++)); do
            [[ ${1:_i-1:1} == "${2:_j-1:1}" ]] && _cost=$_diagonal || _cost=$((_diagonal + 1))
            _diagonal=${_row[_j]}
            ((_diagonal >= _cost)) || _cost=$((_diagonal + 1))
            ((_row[_j - 1] >= _cost)) || _cost=$((_row[_j - 1] + 1))
            ((_cost >= _least)) || _least=$_cost
            _row[_j]=$_cost
        done
        if ((_least >= $3)); then
            _distance=$3
            return 0
        fi
    done
    _distance=${_row[-1]}
}
