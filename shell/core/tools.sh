# What the library needs from bash and the machine, shielded from what a test does to them.

_burette_sourcing_path=${PATH-}
_burette_tool_path=${PATH:+$PATH:}/usr/bin:/bin:/usr/sbin:/sbin

# Sets _burette_program_path to the first executable named $1 in the search path $2, without a fork.
_burette_find_program() {
    local _burette_rest="$2:"
    while [[ $_burette_rest ]]; do
        _burette_program_path=${_burette_rest%%:*}/$1
        _burette_rest=${_burette_rest#*:}
        if [[ $_burette_program_path == /* && -f $_burette_program_path && -x $_burette_program_path ]]; then return 0; fi
    done
    _burette_program_path=
    return 1
}

_burette_has_program() {
    _burette_find_program "$1" "${PATH-}:$_burette_tool_path"
}

# Sets _burette_program_path to the tool $1, from the PATH that held when the library was sourced.
_burette_find_tool() {
    _burette_find_program "$1" "$_burette_tool_path" && return 0
    printf 'beakerlib.sh: %s: command not found\n' "$1" >&2
    return 127
}

# Runs a tool of the library's own.
_burette_tool() {
    _burette_find_tool "$1" && "$_burette_program_path" "${@:2}"
}

# As _burette_tool, with no environment, and so in the C locale.
_burette_plain_tool() (
    _burette_become_tool "$@"
)

# Replaces this subshell with a tool that has no environment, and so the C locale.
_burette_become_tool() {
    _burette_find_tool "$1" || exit
    exec -c "$_burette_program_path" "${@:2}"
}

# _burette_system [NAME=VALUE]... PROGRAM ARGUMENT...
#
# Runs a program of the system under test. The test's own PATH comes first, since it may provide a stand-in.
_burette_system() {
    _burette_tool env "PATH=${PATH:+$PATH:}$_burette_tool_path" "$@"
}

# Makes the redirections in $1 for good. Only a bare `exec`, or one behind `command`, does that.
_burette_redirect() {
    if declare -F exec >/dev/null; then eval "\\command exec $1"; else eval "\\exec $1"; fi
}

# Runs a command with the test's `set -e` paused, and returns its status.
_burette_leniently() {
    local _burette_paused_options="$-" _burette_lenient_status
    set +e
    "$@"
    _burette_lenient_status=$?
    [[ $_burette_paused_options != *e* ]] || set -e
    return "$_burette_lenient_status"
}

# Changes to the directory $1. `cd` itself fails if the test has made PWD read-only, although it gets there.
_burette_enter() {
    cd -P -- "$1" 2>/dev/null || [[ . -ef $1 ]]
}

# Sets _burette_now to microseconds since the epoch. Before bash 5 the clock has whole seconds only.
if [[ ${EPOCHREALTIME-} ]]; then
    # The separator follows the locale.
    _burette_clock() { _burette_now=${EPOCHREALTIME/[!0-9]/}; }
else
    _burette_clock() { printf -v _burette_now '%(%s)T000000' -1; }
fi

_burette_is_strict() {
    [[ ${BURETTE_STRICT-} != 0 ]]
}
