# Waiting

# rlWatchdog COMMAND TIME [SIGNAL] [CALLBACK]
#
# Evaluates COMMAND in a subshell. TIME is in seconds, or whatever else `sleep` takes, such as `5m`. If COMMAND still
# runs after that, calls CALLBACK with the id of its process group, and
# sends SIGNAL (by default KILL) to it and to everything that it started. What survives that for five seconds is killed.
# Returns 0 if COMMAND ended by itself, whatever its status, 1 if it had to be stopped, and 2 for a wrong call.
rlWatchdog() {
    local -A _burette_outcome
    local _burette_limit _burette_signal
    if [[ ! ${1-} ]] || ! _burette_sleep_to_ms _burette_limit "${2-}"; then
        _burette_error "rlWatchdog: needs a command, a time such as 30 or 5m, and optionally a signal"
        return 2
    fi
    _burette_choose_signal _burette_signal rlWatchdog "${3-}" KILL
    _burette_supervise _burette_outcome "$1" "$_burette_limit" && return 0
    _burette_warn "rlWatchdog: '$1' still runs after $2; sending it $_burette_signal"
    [[ ! ${4-} ]] || _burette_leniently builtin eval -- "$4 ${_burette_outcome[pid]}" || true
    _burette_kill_tree "$_burette_signal" "${_burette_outcome[mark]}" "${_burette_outcome[pid]}"
    return 1
}

# rlWait [-t TIME] [-s SIGNAL] [PID...]
#
# As `wait`, for the background jobs given or for all of them. After TIME (as for rlWatchdog; by default 30) it sends SIGNAL (by default
# TERM) to them and their descendants, and kills what survives for five seconds. Returns the status of the last PID, or
# 127 for a wrong call. With no PID it returns 0, or 1 if the time ran out.
rlWait() {
    local -A _burette_opt
    local -a _burette_args
    local _burette_limit _burette_jobs _burette_job _burette_pid _burette_members _burette_pids _burette_parent
    local _burette_signal _burette_late=0
    _burette_pids=()
    _burette_parse_options _burette_opt _burette_args rlWait 't= s=' "$@" || true
    if ! _burette_sleep_to_ms _burette_limit "${_burette_opt[t]-30}"; then
        _burette_error "rlWait: -t takes a time such as 30 or 5m"
        return 127
    fi
    _burette_choose_signal _burette_signal rlWait "${_burette_opt[s]-}" TERM
    _burette_jobs=("${_burette_args[@]}")
    ((${#_burette_jobs[@]})) || _burette_split _burette_jobs "$(builtin jobs -p)"
    for _burette_job in "${_burette_jobs[@]}"; do
        _burette_pid=$_burette_job
        [[ $_burette_job != %* ]] || _burette_pid=$(builtin jobs -p "$_burette_job" 2>/dev/null) || true
        if ! _burette_is_count "$_burette_pid" || { _burette_identify "$_burette_pid" '' _burette_parent && ((_burette_parent != BASHPID)); }; then
            _burette_error "rlWait: '$_burette_job' is not a background job of this shell"
            return 127
        fi
        _burette_pids+=("$_burette_pid")
    done
    _burette_find_pipelines _burette_members _burette_pids
    if ! _burette_poll "$_burette_limit" _burette_have_ended "${_burette_pids[@]}" "${_burette_members[@]}"; then
        _burette_warn "rlWait: the time is up; sending $_burette_signal"
        _burette_kill_tree "$_burette_signal" '' "${_burette_pids[@]}" "${_burette_members[@]}"
        _burette_late=1
    fi
    ((${#_burette_pids[@]})) || return 0
    if ((${#_burette_args[@]})); then wait "${_burette_pids[@]}"; else
        wait "${_burette_pids[@]}" || true
        return "$_burette_late"
    fi
}

# _burette_find_pipelines MEMBERS PIDS
#
# Gives every living process of the jobs that the array PIDS names, as `wait` waits for a whole pipeline. Each of PIDS
# becomes the last process of its pipeline, the only one whose status bash remembers.
_burette_find_pipelines() {
    local -n _burette_living="$1" _burette_awaited="$2"
    local _burette_job_pids _burette_line _burette_words _burette_all _burette_at _burette_each _burette_parent
    _burette_all=() _burette_living=()
    while _burette_read_line _burette_line; do
        if [[ $_burette_line == \[* ]]; then
            _burette_join _burette_job_pids "${_burette_all[@]}"
            for _burette_at in "${!_burette_awaited[@]}"; do
                [[ " $_burette_job_pids " == *" ${_burette_awaited[_burette_at]} "* ]] || continue
                _burette_awaited[_burette_at]=${_burette_all[-1]}
                for _burette_each in "${_burette_all[@]}"; do
                    _burette_identify "$_burette_each" '' _burette_parent || continue
                    ((_burette_parent != BASHPID)) || _burette_living+=("$_burette_each")
                done
            done
            _burette_all=()
        fi
        # Other lines are the text of a command.
        [[ $_burette_line == \[* || $_burette_line == *' | '* ]] || continue
        _burette_split _burette_words "${_burette_line#\[*\][-+ ]}"
        if _burette_is_count "${_burette_words[0]-}"; then _burette_all+=("${_burette_words[0]}"); fi
    done <<<"$(builtin jobs -l)"$'\n[0] '
}

# rlWaitForCmd [-t SECONDS] [-d SECONDS] [-p PID] [-m COUNT] [-r STATUS] COMMAND
#
# Evaluates COMMAND in a subshell, again and again, until it ends with STATUS (by default 0). Returns 0 then, 1 if it
# gives up, and 127 for a wrong call.
#
# - `-t` gives up after this long (by default 120), and kills a COMMAND that still runs.
# - `-d` pauses this long between tries (by default 1).
# - `-p` gives up when this process has ended.
# - `-m` gives up after this many tries.
rlWaitForCmd() {
    local -A _burette_wait _burette_outcome
    local _burette_left _burette_delay _burette_tries=0 _burette_ms _burette_deadline
    _burette_parse_wait _burette_wait rlWaitForCmd 'm= r=' "$@" || return 127
    _burette_left=${_burette_wait[limit]} _burette_delay=${_burette_wait[delay]}
    _burette_uptime _burette_ms
    _burette_deadline=$((_burette_ms + _burette_left))
    while true; do
        # Even with no time left, the command gets a moment to answer.
        if ! _burette_supervise _burette_outcome "${_burette_wait[subject]}" "$((_burette_left > 100 ? _burette_left : 100))"; then
            _burette_kill_tree KILL "${_burette_outcome[mark]}" "${_burette_outcome[pid]}"
            break
        fi
        ((10#${_burette_outcome[status]} != 10#${_burette_wait[r]-0})) || return 0
        if ((++_burette_tries == 10#${_burette_wait[m]-0})) || _burette_has_gone "${_burette_wait[p]-}"; then break; fi
        _burette_uptime _burette_ms
        _burette_left=$((_burette_deadline - _burette_ms))
        _burette_poll "$((_burette_delay < _burette_left ? _burette_delay : _burette_left))" _burette_has_gone "${_burette_wait[p]-}" || true
        _burette_uptime _burette_ms
        _burette_left=$((_burette_deadline - _burette_ms))
        ((_burette_left > 0)) || break
    done
    _burette_give_up_waiting _burette_wait
}

# rlWaitForFile [-t SECONDS] [-d SECONDS] [-p PID] PATH
#
# Waits until PATH exists, for at most `-t` seconds (by default 120), and only while the process `-p` lives. It looks
# at least ten times a second, whatever `-d` says. Returns 0 once PATH exists, 1 if it gives up, and 127 for a wrong call.
rlWaitForFile() {
    local -A _burette_wait
    _burette_parse_wait _burette_wait rlWaitForFile '' "$@" || return 127
    _burette_wait_for _burette_wait builtin test -e "${_burette_wait[subject]}"
}

# _burette_parse_wait WAIT FUNCTION MORE_OPTIONS ARGUMENT...
#
# The associative array WAIT gets the options, the `function`, the `subject` that it waits for, and the `limit` and the
# `delay` in milliseconds.
_burette_parse_wait() {
    local -n _burette_parsed="$1"
    local _burette_operands _burette_name _burette_limit _burette_delay
    _burette_parse_options "$1" _burette_operands "$2" "t= d= p= $3" "${@:4}" || true
    _burette_drop_surplus _burette_operands "$2" 1
    if ! _burette_to_ms _burette_limit "${_burette_parsed[t]-120}" || ! _burette_to_ms _burette_delay "${_burette_parsed[d]-1}"; then
        _burette_error "$2: -t and -d take a time in seconds"
        return 1
    fi
    for _burette_name in p m r; do
        _burette_is_count "${_burette_parsed[$_burette_name]-0}" && continue
        _burette_error "$2: -$_burette_name takes a whole number, not '${_burette_parsed[$_burette_name]}'"
        return 1
    done
    _burette_parsed+=([function]="$2" [subject]="${_burette_operands[0]-}" [limit]="$_burette_limit" [delay]="$_burette_delay")
    [[ ${_burette_operands[0]-} ]] && return 0
    _burette_error "$2: needs something to wait for"
    return 1
}

# Whether $1 names a process that has ended.
_burette_has_gone() {
    [[ $1 ]] && _burette_have_ended "$1"
}

# _burette_wait_for WAIT CONDITION...
_burette_wait_for() {
    local -n _burette_waiting="$1"
    local _burette_met=0
    _burette_poll "${_burette_waiting[limit]}" _burette_check_condition _burette_met "${_burette_waiting[p]-}" "${@:2}" || true
    ((_burette_met)) || _burette_give_up_waiting "$1"
}

# _burette_check_condition MET_VARIABLE PID CONDITION...
#
# Succeeds once the wait is over. The process comes first: one that does its work and ends between the two looks must not
# count as a failure.
_burette_check_condition() {
    local _burette_going_on=1
    if _burette_has_gone "$2"; then _burette_going_on=0; fi
    "${@:3}" || return "$_burette_going_on"
    printf -v "$1" 1
}

# _burette_give_up_waiting WAIT
_burette_give_up_waiting() {
    local -n _burette_given_up="$1"
    local _burette_why="the time or the tries ran out"
    if _burette_has_gone "${_burette_given_up[p]-}"; then _burette_why="the process ${_burette_given_up[p]} has ended"; fi
    _burette_warn "${_burette_given_up[function]}: gave up on '${_burette_given_up[subject]}': $_burette_why"
    return 1
}

# _burette_choose_signal VARIABLE FUNCTION GIVEN DEFAULT
#
# One that does not exist must not keep the command from running.
_burette_choose_signal() {
    local _burette_chosen="${3#-}"
    if [[ $_burette_chosen ]] && ! kill -l "$_burette_chosen" &>/dev/null; then
        _burette_warn "$2: '$3' is not a signal; using $4"
        _burette_chosen=
    fi
    printf -v "$1" %s "${_burette_chosen:-$4}"
}
