# What the library needs from bash and the machine, shielded from what a test does to them.
#
# Naming: a local starts with `_`, so that a test's read-only variables cannot block it. A local that
# is alive while the test's own code runs starts with `_burette_`, so that it hides nothing.

_burette_path=${PATH:+$PATH:}/usr/bin:/bin:/usr/sbin:/sbin

# Runs a program from the PATH that held when the library was sourced.
_burette_tool() {
    PATH=$_burette_path command "$@"
}

# Runs a program of the system under test. The test's own PATH comes first, since it may provide a stand-in.
_burette_system() {
    PATH=${PATH:+$PATH:}$_burette_path command "$@"
}

_burette_has_program() {
    _burette_find_program "$1" "${PATH-}:$_burette_path"
}

# Sets _burette_found to the first executable named $1 in the search path $2, without a fork.
_burette_find_program() {
    local _rest=$2:
    while [[ $_rest ]]; do
        _burette_found=${_rest%%:*}/$1
        _rest=${_rest#*:}
        [[ $_burette_found != /* || ! -f $_burette_found || ! -x $_burette_found ]] || return 0
    done
    _burette_found=
    return 1
}

# Sets _burette_now to microseconds since the epoch. Before bash 5 the clock has whole seconds only.
if [[ ${EPOCHREALTIME-} ]]; then
    # The separator follows the locale.
    _burette_clock() { _burette_now=${EPOCHREALTIME/[!0-9]/}; }
else
    _burette_clock() { printf -v _burette_now '%(%s)T000000' -1; }
fi

# Reads the whole file $2 into the variable named $1.
_burette_slurp() {
    printf -v "$1" ''
    [[ -r $2 ]] || return 1
    IFS= read -r -d '' "$1" <"$2" || true
}

# Splits $2 at white space into the array named $1, with no globbing.
_burette_split() {
    IFS=$' \t\n' read -r -d '' -a "$1" <<<"$2" || true
}

# Sets the variable named $1 to the absolute form of the path $2.
_burette_absolute() {
    if [[ $2 == /* ]]; then
        printf -v "$1" %s "$2"
    else
        printf -v "$1" %s "${PWD%/}/${2#./}"
    fi
}

_burette_is_strict() {
    [[ ${BURETTE_STRICT-} != 0 ]]
}

_burette_load_plugins() {
    local _burette_plugins _burette_plugin _burette_options=$-
    set +f
    # The README keeps the pattern from matching nothing, which is an error under failglob.
    _burette_plugins=("$_burette_home"/plugins/*)
    [[ $_burette_options != *f* ]] || set -f
    for _burette_plugin in "${_burette_plugins[@]}"; do
        # shellcheck source=/dev/null
        if [[ $_burette_plugin == *.sh && -f $_burette_plugin ]]; then . "$_burette_plugin"; fi
    done
    return 0
}
