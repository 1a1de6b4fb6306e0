# Captures the output of rlRun's command in a file, while still showing it as it comes.
#
# The command writes to a pipe, not to the file: `echo >/dev/stderr` would truncate a file. The tee behind the pipe is
# started from a subshell, so that the test's jobs and `$!` stay as they are.

_burette_captures=0

# Sets _burette_capture to the name of a new file.
_burette_new_capture() {
    local _folder=$_burette_state/captures
    [[ -d $_folder ]] || _burette_tool mkdir -p -- "$_folder" || true
    while
        _burette_captures=$((_burette_captures + 1))
        _burette_capture=$_folder/rlRun_LOG.$BASHPID.$_burette_captures
        [[ -e $_burette_capture ]]
    do :; done
    true >>"$_burette_capture" || _burette_lose "$_burette_capture"
}

_burette_remove_captures() {
    [[ ! -d $_burette_state/captures ]] || _burette_tool rm -rf -- "$_burette_state/captures" || true
}

# Opens a pipe, and appends its read end and its write end to the array _burette_fds.
_burette_open_pipe() {
    local _read _write _both _name
    # From bash 5.1 on, a short here-string is a pipe: the only way to get one without a process.
    if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)) && [[ -d /dev/fd/ ]] && exec {_read}<<<''; then
        if [[ -p /dev/fd/$_read ]] && read -r -u "$_read" _name && exec {_write}>>"/dev/fd/$_read"; then
            _burette_fds+=("$_read" "$_write")
            return 0
        fi
        exec {_read}<&-
    fi
    _name=$_burette_state/pipe.$BASHPID
    _burette_tool mkfifo -- "$_name" || return 1
    # Opening one end alone would block.
    # shellcheck disable=SC2094
    exec {_both}<>"$_name" {_read}<"$_name" {_write}>>"$_name" {_both}>&-
    _burette_tool rm -f -- "$_name"
    _burette_fds+=("$_read" "$_write")
}

# Sets _burette_closing to the redirections that close the descriptors given.
_burette_spell_closing() {
    printf -v _burette_closing ' %d>&-' "$@"
}

_burette_close_fds() {
    (($#)) || return 0
    _burette_spell_closing "$@"
    eval "exec$_burette_closing"
}

# Runs _burette_evaluate with its output captured in _burette_capture, and tagged if _burette_flags has a t.
#
# _burette_fds holds pipes, as read end and write end: 0 and 1 lead to tee; 2 and 3 carry tee's complaints, and end
# when it does; 4 to 7 lead from stdout and stderr to the taggers.
_burette_evaluate_captured() {
    local _burette_fds=() _burette_out=1 _burette_err=1
    [[ $_burette_flags != *t* ]] || _burette_out=5 _burette_err=7
    while ((${#_burette_fds[@]} < 4 || ${#_burette_fds[@]} < _burette_err)); do
        if ! _burette_open_pipe; then
            _burette_close_fds "${_burette_fds[@]}"
            _burette_lose "$_burette_capture"
            _burette_evaluate
            return 0
        fi
    done
    _burette_spell_closing "${_burette_fds[@]}"
    (_burette_start_relay)
    eval "_burette_evaluate >&${_burette_fds[_burette_out]} 2>&${_burette_fds[_burette_err]}$_burette_closing"
    _burette_close_fds "${_burette_fds[1]}" "${_burette_fds[@]:3}"
    _burette_await_relay
    _burette_close_fds "${_burette_fds[0]}" "${_burette_fds[2]}"
}

_burette_start_relay() {
    PATH=$_burette_path
    eval "LC_ALL=C command tee -p -a -- \"\$_burette_capture\" <&${_burette_fds[0]} 2>&${_burette_fds[3]}$_burette_closing &"
    [[ $_burette_flags == *t* ]] || return 0
    eval "LC_ALL=C command sed -u 's/^/STDOUT: /' <&${_burette_fds[4]} >&${_burette_fds[1]} 2>&1$_burette_closing &"
    eval "LC_ALL=C command sed -u 's/^/STDERR: /' <&${_burette_fds[6]} >&${_burette_fds[1]} 2>&1$_burette_closing &"
}

# Waits for tee to end. A daemon that keeps the pipe open would make that for ever, so a second with the pipe drained
# will do, and two minutes are the limit. tee then lives on, and the daemon's output still has somewhere to go.
_burette_await_relay() {
    local _complaint _status _seconds
    for ((_seconds = 0; _seconds < 120; _seconds++)); do
        _status=0
        IFS= read -r -d '' -t 1 -u "${_burette_fds[2]}" _complaint || _status=$?
        [[ $_complaint != *"${_burette_capture##*/}"* ]] || _burette_lose "$_burette_capture"
        ((_status > 128)) && read -r -t 0 -u "${_burette_fds[0]}" || return 0
    done
}

# _burette_read_tail FILE BYTES
#
# Sets _burette_text to the last 50 lines of FILE, within the last BYTES.
_burette_read_tail() {
    _burette_text=
    [[ -s $1 ]] || return 0
    _burette_text=$(_burette_tool tail -c "$2" -- "$1" | _burette_tool tail -n 50 | _burette_tool tr -d '\0') || true
}

# Sets _burette_output, the context that a failed assert records, from the file $1.
_burette_keep_output() {
    _burette_read_tail "$1" 8192
    _burette_output=$_burette_text
}

_burette_log_output() {
    local _lines=() _line
    _burette_read_tail "$_burette_capture" 262144
    [[ ! $_burette_text ]] || mapfile -t _lines <<<"$_burette_text"
    _burette_note LOG "Output of '$_burette_command':"
    _burette_note LOG "--------------- OUTPUT START ---------------"
    for _line in "${_lines[@]}"; do _burette_note LOG "$_line"; done
    _burette_note LOG "---------------  OUTPUT END  ---------------"
}
