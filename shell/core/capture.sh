# Captures the output of rlRun's command in a file, while still showing it as it comes.
#
# The command writes to a pipe, not to the file: `echo >/dev/stderr` would truncate a file. The tee behind the pipe is
# started from a subshell, so that the test's jobs and `$!` stay as they are.

_burette_captures=0

# Sets _burette_capture to the name of a new file. Other users cannot list the folder, and the file will be closed to them.
_burette_new_capture() {
    local _burette_folder="$_burette_state_dir/captures"
    [[ -d $_burette_folder ]] || _burette_tool mkdir -p -m 711 -- "$_burette_folder" || true
    while
        _burette_captures=$((_burette_captures + 1))
        _burette_capture=$_burette_folder/rlRun_LOG.$BASHPID.$_burette_captures
        [[ -e $_burette_capture ]]
    do :; done
}

# The report of a test that was cut short quotes the capture of the command that it was running.
_burette_remove_captures() {
    [[ -d $_burette_state_dir/captures && ! -e $_burette_state_dir/cut ]] || return 0
    _burette_tool rm -rf -- "$_burette_state_dir/captures" || true
}

# _burette_open_pipe READ_VARIABLE WRITE_VARIABLE
#
# Also adds the redirections that close both ends to _burette_closing.
_burette_open_pipe() {
    local _burette_read _burette_write
    _burette_open_cheap_pipe || _burette_open_named_pipe || return 1
    printf -v "$1" %s "$_burette_read"
    printf -v "$2" %s "$_burette_write"
    _burette_closing+=" $_burette_read<&- $_burette_write>&-"
}

# From bash 5.1 on, a short here-string is a pipe: the only way to get one without a process.
# shellcheck disable=SC2016 # _burette_redirect evaluates its text.
_burette_open_cheap_pipe() {
    local _burette_newline
    ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)) && [[ -d /dev/fd/ ]] || return 1
    _burette_redirect '{_burette_read}<<<""' || return 1
    if [[ -p /dev/fd/$_burette_read ]] && read -r -u "$_burette_read" _burette_newline; then
        _burette_redirect '{_burette_write}>>"/dev/fd/$_burette_read"' && return 0
    fi
    _burette_redirect "$_burette_read<&-"
    return 1
}

# shellcheck disable=SC2016
_burette_open_named_pipe() {
    local _burette_both _burette_fifo="$_burette_state_dir/pipe.$BASHPID"
    (umask 077 && _burette_become_tool mkfifo -- "$_burette_fifo") || return 1
    # Opening one end alone would block.
    _burette_redirect '{_burette_both}<>"$_burette_fifo" {_burette_read}<"$_burette_fifo" {_burette_write}>>"$_burette_fifo"'
    _burette_redirect "$_burette_both>&-"
    _burette_tool rm -f -- "$_burette_fifo"
}

# Runs _burette_evaluate with its output captured in _burette_capture, and tagged if _burette_flags has a t.
#
# One pipe leads to tee. Another carries tee's complaints, and ends when it does. With tags, one more for each stream
# leads to its tagger.
_burette_evaluate_captured() {
    local _burette_tee_reads _burette_to_tee _burette_complaints _burette_tee_complains _burette_closing=
    local _burette_out_reads _burette_to_out _burette_err_reads _burette_to_err _burette_ends
    if ! _burette_open_relay_pipes; then
        _burette_redirect "$_burette_closing"
        _burette_lose "$_burette_capture"
        _burette_evaluate
        return 0
    fi
    (_burette_start_relay)
    eval "_burette_evaluate >&$_burette_to_out 2>&$_burette_to_err$_burette_closing"
    _burette_ends="$_burette_to_tee>&- $_burette_tee_complains>&- $_burette_to_out>&- $_burette_to_err>&-"
    _burette_redirect "$_burette_ends"
    _burette_await_relay
    _burette_redirect "$_burette_closing"
}

_burette_open_relay_pipes() {
    _burette_open_pipe _burette_tee_reads _burette_to_tee || return 1
    _burette_open_pipe _burette_complaints _burette_tee_complains || return 1
    _burette_to_out=$_burette_to_tee _burette_to_err=$_burette_to_tee
    [[ $_burette_flags == *t* ]] || return 0
    _burette_open_pipe _burette_out_reads _burette_to_out && _burette_open_pipe _burette_err_reads _burette_to_err
}

_burette_start_relay() {
    # A trace would pass for a complaint of tee's.
    set +x
    umask 077
    true >>"$_burette_capture" || _burette_lose "$_burette_capture"
    _burette_find_tool tee || _burette_lose "$_burette_capture"
    _burette_start_filter "<&$_burette_tee_reads 2>&$_burette_tee_complains" -p -a -- "$_burette_capture"
    [[ $_burette_flags == *t* ]] || return 0
    _burette_find_tool sed || _burette_lose "$_burette_capture"
    _burette_start_filter "<&$_burette_out_reads >&$_burette_to_tee 2>&1" -u 's/^/STDOUT: /'
    _burette_start_filter "<&$_burette_err_reads >&$_burette_to_tee 2>&1" -u 's/^/STDERR: /'
}

# _burette_start_filter REDIRECTIONS ARGUMENT...
#
# Starts _burette_program_path in the background. A subshell's redirections leave no copy of a pipe behind.
_burette_start_filter() {
    eval "(\\builtin exec -c \"\$_burette_program_path\" \"\${@:2}\") $1$_burette_closing &"
}

# Waits for tee to end. A daemon that keeps the pipe open would make that for ever, so a second with the pipe drained
# will do, and two minutes are the limit. tee then lives on, and the daemon's output still has somewhere to go.
_burette_await_relay() {
    local _burette_complaint _burette_status _burette_seconds
    for ((_burette_seconds = 0; _burette_seconds < 120; _burette_seconds++)); do
        _burette_status=0
        read -r -N 65536 -t 1 -u "$_burette_complaints" _burette_complaint || _burette_status=$?
        [[ $_burette_complaint != *"${_burette_capture##*/}"* ]] || _burette_lose "$_burette_capture"
        ((_burette_status > 128)) && read -r -t 0 -u "$_burette_tee_reads" || return 0
    done
}

# _burette_read_tail FILE BYTES
#
# Sets _burette_reply to the last 50 lines of FILE, within the last BYTES.
_burette_read_tail() {
    _burette_reply=
    [[ -s $1 ]] || return 0
    _burette_reply=$(_burette_tool tail -c "$2" -- "$1" | _burette_tool tail -n 50 | _burette_tool tr -d '\0') || true
}

# Sets _burette_output, the context that a failed assert records, from the file $1.
_burette_keep_output() {
    _burette_read_tail "$1" 8192
    _burette_output=$_burette_reply
}

_burette_log_output() {
    local _burette_lines _burette_line
    _burette_lines=()
    _burette_read_tail "$_burette_capture" 262144
    [[ ! $_burette_reply ]] || mapfile -t _burette_lines <<<"$_burette_reply"
    _burette_note LOG "Output of '$_burette_command':"
    _burette_note LOG "--------------- OUTPUT START ---------------"
    for _burette_line in "${_burette_lines[@]}"; do _burette_note LOG "$_burette_line"; done
    _burette_note LOG "---------------  OUTPUT END  ---------------"
}
