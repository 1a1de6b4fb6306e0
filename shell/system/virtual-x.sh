# Virtual X server

# rlVirtualXStart NAME [COUNT]
#
# Starts Xvfb on the first free display among :1 to :COUNT (by default 3), and waits until it is ready. Returns 0 if a
# server called NAME then runs, else 1.
rlVirtualXStart() {
    local _burette_display
    _burette_name_x rlVirtualXStart "${1-}" || return 1
    if ! _burette_is_count "${2:-3}"; then
        _burette_error "rlVirtualXStart: the number of displays cannot be '$2'"
        return 1
    fi
    _burette_find_x && return 0
    _burette_has_xvfb rlVirtualXStart || return 1
    for ((_burette_display = 1; _burette_display <= 10#${2:-3}; _burette_display++)); do
        _burette_start_x "$_burette_display" && return 0
    done
    _burette_error "rlVirtualXStart: Xvfb started on none of ${2:-3} displays; see $_burette_x.log"
    return 1
}

# rlVirtualXGetDisplay NAME
#
# Prints the server's value for `DISPLAY`, such as `:1`. Returns 0, or 1 if it does not run.
rlVirtualXGetDisplay() {
    _burette_expect_x rlVirtualXGetDisplay "${1-}" && printf ':%s\n' "$_burette_x_display"
}

# rlVirtualXStop NAME
#
# Stops the server, and waits until it has gone. Returns 0, or 1 if it did not run.
rlVirtualXStop() {
    _burette_expect_x rlVirtualXStop "${1-}" || return 1
    _burette_kill_tree TERM '' "$_burette_x_pid"
    _burette_tool rm -f -- "$_burette_x" "$_burette_x.log" "$_burette_x.ready"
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
    _burette_expect_x rlVirtXGetPid "${1-}" && printf '%s\n' "$_burette_x_pid"
}

# rlVirtXStartDisplay NAME NUMBER
#
# Starts Xvfb on the display NUMBER, and waits until it is ready. Returns 0 on success, else 1.
rlVirtXStartDisplay() {
    local _burette_number="${2-}"
    _burette_name_x rlVirtXStartDisplay "${1-}" && _burette_has_xvfb rlVirtXStartDisplay || return 1
    _burette_number=${_burette_number#:}
    ! _burette_find_x && _burette_is_count "$_burette_number" && _burette_start_x "$((10#$_burette_number))" && return 0
    _burette_error "rlVirtXStartDisplay: could not start a new server '$1' on the display '${2-}'"
    return 1
}

# Sets _burette_x to the file that holds the display and the identity of the server $2, for the function $1.
_burette_name_x() {
    if [[ ! $2 ]]; then
        _burette_error "$1: needs the name of a server"
        return 1
    fi
    _burette_require_journal
    _burette_x=$_burette_state_dir/x-$(rlVirtXGetCorrectID "$2")
}

_burette_has_xvfb() {
    _burette_has_program Xvfb && return 0
    _burette_error "$1: Xvfb is not installed"
    return 1
}

_burette_find_x() {
    local _burette_server _burette_server_boot
    [[ -s $_burette_x ]] || return 1
    _burette_read_words _burette_x_display _burette_server _burette_server_boot <"$_burette_x"
    _burette_x_pid=${_burette_server%%.*}
    [[ $_burette_server_boot == "$_burette_boot" ]] && _burette_is_running "$_burette_server"
}

_burette_expect_x() {
    _burette_name_x "$@" || return 1
    _burette_find_x && return 0
    _burette_error "$1: no server '$2' runs"
    return 1
}

# Xvfb writes to the descriptor of -displayfd once it takes connections.
_burette_start_x() {
    local _burette_pid _burette_ready="$_burette_x.ready"
    _burette_has_program Xvfb && true >|"$_burette_ready" || return 1
    _burette_pid=$(
        "$_burette_program_path" ":$1" -displayfd 3 -ac -nolisten tcp -screen 0 1600x1200x24 3>>"$_burette_ready" &>>"$_burette_x.log" </dev/null &
        builtin echo "$!"
    )
    if _burette_poll 60000 _burette_x_has_answered && [[ -s $_burette_ready ]] && _burette_identify "$_burette_pid"; then
        printf '%s %s %s\n' "$1" "$_burette_identity" "$_burette_boot" >|"$_burette_x"
    else
        _burette_have_ended "$_burette_pid" || _burette_kill_tree TERM '' "$_burette_pid"
        return 1
    fi
}

_burette_x_has_answered() {
    [[ -s $_burette_ready ]] || _burette_have_ended "$_burette_pid"
}
