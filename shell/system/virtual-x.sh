# Virtual X server

# rlVirtualXStart NAME [COUNT]
#
# Starts Xvfb on the first free display among :1 to :COUNT (by default 3), and waits until it is ready. Returns 0 if a
# server called NAME then runs, else 1.
rlVirtualXStart() {
    local _burette_server_file _burette_display _burette_pid
    _burette_name_x _burette_server_file rlVirtualXStart "${1-}" || return 1
    if ! _burette_is_count "${2:-3}"; then
        _burette_error "rlVirtualXStart: the number of displays cannot be '$2'"
        return 1
    fi
    _burette_find_x _burette_display _burette_pid "$_burette_server_file" && return 0
    _burette_has_xvfb rlVirtualXStart || return 1
    for ((_burette_display = 1; _burette_display <= 10#${2:-3}; _burette_display++)); do
        _burette_start_x "$_burette_server_file" "$_burette_display" && return 0
    done
    _burette_error "rlVirtualXStart: Xvfb started on none of ${2:-3} displays; see $_burette_server_file.log"
    return 1
}

# rlVirtualXGetDisplay NAME
#
# Prints the server's value for `DISPLAY`, such as `:1`. Returns 0, or 1 if it does not run.
rlVirtualXGetDisplay() {
    local _burette_display _burette_pid
    _burette_expect_x _burette_display _burette_pid rlVirtualXGetDisplay "${1-}" && printf ':%s\n' "$_burette_display"
}

# rlVirtualXStop NAME
#
# Stops the server, and waits until it has gone. Returns 0, or 1 if it did not run.
rlVirtualXStop() {
    local _burette_server_file _burette_display _burette_pid
    _burette_expect_x _burette_display _burette_pid rlVirtualXStop "${1-}" || return 1
    _burette_kill_tree TERM '' "$_burette_pid"
    _burette_name_x _burette_server_file rlVirtualXStop "$1"
    _burette_tool rm -f -- "$_burette_server_file"{,.log,.ready}
}

# rlVirtXGetCorrectID NAME
#
# Prints NAME reduced to its letters and digits, which is what identifies a server. Returns 0.
rlVirtXGetCorrectID() {
    local _burette_name="${1-}"
    local LC_ALL=C 2>/dev/null || true
    printf '%s\n' "${_burette_name//[!a-zA-Z0-9]/}"
}

# rlVirtXGetPid NAME
#
# Prints the server's process id. Returns 0, or 1 if it does not run.
rlVirtXGetPid() {
    local _burette_display _burette_pid
    _burette_expect_x _burette_display _burette_pid rlVirtXGetPid "${1-}" && printf '%s\n' "$_burette_pid"
}

# rlVirtXStartDisplay NAME NUMBER
#
# Starts Xvfb on the display NUMBER, and waits until it is ready. Returns 0 on success, else 1.
rlVirtXStartDisplay() {
    local _burette_number="${2-}" _burette_server_file _burette_display _burette_pid
    _burette_name_x _burette_server_file rlVirtXStartDisplay "${1-}" && _burette_has_xvfb rlVirtXStartDisplay || return 1
    _burette_number=${_burette_number#:}
    if ! _burette_find_x _burette_display _burette_pid "$_burette_server_file" && _burette_is_count "$_burette_number"; then
        _burette_start_x "$_burette_server_file" "$((10#$_burette_number))" && return 0
    fi
    _burette_error "rlVirtXStartDisplay: could not start a new server '$1' on the display '${2-}'"
    return 1
}

# _burette_name_x VARIABLE FUNCTION NAME
#
# Gives the file that holds the server's display, and the name and the boot of its process.
_burette_name_x() {
    if [[ ! $3 ]]; then
        _burette_error "$2: needs the name of a server"
        return 1
    fi
    _burette_require_journal
    printf -v "$1" %s "$_burette_state_dir/x-$(rlVirtXGetCorrectID "$3")"
}

_burette_has_xvfb() {
    _burette_has_program Xvfb && return 0
    _burette_error "$1: Xvfb is not installed"
    return 1
}

# _burette_find_x DISPLAY_VARIABLE PID_VARIABLE FILE
_burette_find_x() {
    local _burette_server _burette_server_boot
    [[ -s $3 ]] || return 1
    _burette_read_words "$1" _burette_server _burette_server_boot <"$3"
    printf -v "$2" %s "${_burette_server%%.*}"
    [[ $_burette_server_boot == "$_burette_boot" ]] && _burette_is_running "$_burette_server"
}

# _burette_expect_x DISPLAY_VARIABLE PID_VARIABLE FUNCTION NAME
_burette_expect_x() {
    local _burette_file
    _burette_name_x _burette_file "$3" "$4" || return 1
    _burette_find_x "$1" "$2" "$_burette_file" && return 0
    _burette_error "$3: no server '$4' runs"
    return 1
}

# _burette_start_x FILE DISPLAY
#
# Xvfb writes to the descriptor of -displayfd once it takes connections.
_burette_start_x() {
    local _burette_xvfb _burette_pid _burette_identity _burette_ready="$1.ready"
    _burette_has_program Xvfb _burette_xvfb && true >|"$_burette_ready" || return 1
    _burette_pid=$(
        "$_burette_xvfb" ":$2" -displayfd 3 -ac -nolisten tcp -screen 0 1600x1200x24 3>>"$_burette_ready" &>>"$1.log" </dev/null &
        builtin echo "$!"
    )
    _burette_poll 60000 _burette_x_has_answered "$_burette_ready" "$_burette_pid" || true
    if [[ -s $_burette_ready ]] && _burette_identify "$_burette_pid" _burette_identity; then
        printf '%s %s %s\n' "$2" "$_burette_identity" "$_burette_boot" >|"$1"
    else
        _burette_have_ended "$_burette_pid" || _burette_kill_tree TERM '' "$_burette_pid"
        return 1
    fi
}

# _burette_x_has_answered READY_FILE PID
_burette_x_has_answered() {
    [[ -s $1 ]] || _burette_have_ended "$2"
}
