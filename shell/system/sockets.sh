# Waiting

# rlWaitForSocket [-t SECONDS] [-d SECONDS] [-p PID] [--close] [--remote] PORT|PATH
#
# Waits until something listens on the TCP or UDP port, or on the Unix socket whose whole path is PATH. Either may be an
# extended regular expression. `--close` waits until nothing does. `--remote` looks for a connection from this machine
# to PORT instead. The other options and the status are those of rlWaitForFile.
rlWaitForSocket() {
    local -A _burette_opt
    local -a _burette_args
    local _burette_limit _burette_delay
    _burette_parse_wait rlWaitForSocket 'close remote' "$@" || return 127
    if [[ ! -r /proc/net/unix ]]; then
        _burette_error "rlWaitForSocket: cannot read the sockets in /proc/net"
        return 127
    fi
    _burette_wait_for rlWaitForSocket _burette_socket_is_ready "${_burette_args[0]}"
}

# A subshell, as =~ would change the test's BASH_REMATCH.
_burette_socket_is_ready() (
    local _open=0 _name _absolute _whole="^($1)\$"
    _burette_absolute _absolute "$1"
    while IFS= read -r _name; do
        if [[ $_name && ($_name == "$1" || $_name == "$_absolute" || $_name =~ $_whole) ]]; then _open=1; fi
    done <<<"$(
        [[ $1 == */* ]] || _burette_list_ports
        _burette_is_count "$1" || _burette_list_unix_sockets
    )"
    if [[ ${_burette_opt[close]-} ]]; then ((_open == 0)); else ((_open)); fi
)

# The kernel's states: 0A a listening TCP socket, 07 an unconnected UDP one, 01 a connection.
_burette_list_ports() {
    local _table _wanted _slot _near _far _state _rest
    for _table in /proc/net/{tcp,udp}{,6}; do
        [[ -r $_table ]] || continue
        if [[ ${_burette_opt[remote]-} ]]; then _wanted=01; elif [[ $_table == *tcp* ]]; then _wanted=0A; else _wanted=07; fi
        { _burette_tool grep -F " $_wanted " "$_table" || true; } | while IFS=' ' read -r _slot _near _far _state _rest; do
            [[ ! ${_burette_opt[remote]-} ]] || _near=$_far
            [[ $_state != "$_wanted" ]] || echo "$((16#${_near##*:}))"
        done
    done
}

# The flag 00010000 marks a listening socket. A datagram socket (type 0002) is ready once it has a name.
_burette_list_unix_sockets() {
    LC_ALL=C _burette_tool sed -nE 's/^[^ ]+ [^ ]+ [^ ]+ (00010000 [^ ]+|[^ ]+ 0002) [^ ]+ +[0-9]+ //p' /proc/net/unix
}
