# Distribution

# rlIsOS ID
#
# Tests the ID in os-release, ignoring case. `BEAKERLIB_OS_RELEASE` replaces that file, with a path or with assignments.
# Returns 0 on a match, 1 otherwise, 2 if the system has no ID, and 3 with no argument.
rlIsOS() {
    _burette_match_os rlIsOS "${1-}" ID
}

# rlIsOSLike ID
#
# As rlIsOS, but a word of ID_LIKE matches too.
rlIsOSLike() {
    _burette_match_os rlIsOSLike "${1-}" ID ID_LIKE
}

# rlIsOSVersion [SPEC...]
#
# Tests VERSION_ID. A SPEC is `[OPERATOR]MAJOR[.MINOR]`, such as `8` or `'>=8.4'`, with an operator of rlTestVersion.
# Whatever follows is ignored, so `8.x` is 8. Without a minor only majors compare, so `8` matches 8.10 and `'>8'` does not.
# A word that is no SPEC is logged and skipped. No SPEC, or an empty first one, means any version. Returns 0 if any SPEC
# holds, 1 if none does, and 2 if the version is unknown.
rlIsOSVersion() {
    local _burette_version _burette_spec _burette_answer=1
    [[ ${1-} ]] || return 0
    _burette_os_release VERSION_ID _burette_version || return 2
    for _burette_spec; do
        if _burette_meets_release "$_burette_version" "$_burette_spec"; then _burette_answer=0; fi
    done
    return "$_burette_answer"
}

# rlIsRHEL [SPEC...]
#
# Returns 0 on Red Hat Enterprise Linux, if its version meets one of the SPECs (see rlIsOSVersion) or there is none.
rlIsRHEL() {
    _burette_is_release rlIsOS rhel "$@"
}

# rlIsRHELLike [SPEC...]
#
# As rlIsRHEL, also on systems that are like it, such as CentOS Stream, AlmaLinux and Rocky Linux.
rlIsRHELLike() {
    _burette_is_release rlIsOSLike rhel "$@"
}

# rlIsFedora [SPEC...]
#
# As rlIsRHEL, for Fedora.
rlIsFedora() {
    _burette_is_release rlIsOS fedora "$@"
}

# rlIsCentOS [SPEC...]
#
# As rlIsRHEL, for CentOS.
rlIsCentOS() {
    _burette_is_release rlIsOS centos "$@"
}

# rlGetDistroRelease
#
# Prints the major version of the distribution, or its code name if it has no version. Returns 1 if it has neither.
rlGetDistroRelease() {
    local _burette_version
    _burette_os_release VERSION_ID _burette_version || _burette_os_release VERSION_CODENAME _burette_version || return 1
    printf '%s\n' "${_burette_version%%.*}"
}

# rlGetDistroVariant
#
# Prints the variant of the distribution, such as Server, or an empty line if it has none. Returns 0.
rlGetDistroVariant() {
    local _burette_variant
    _burette_os_release VARIANT _burette_variant || true
    printf '%s\n' "$_burette_variant"
}

# _burette_match_os FUNCTION ID FIELD...
_burette_match_os() {
    local _burette_field _burette_words _burette_all=' '
    if [[ ! $2 ]]; then
        _burette_error "$1: needs the ID of a system"
        return 3
    fi
    for _burette_field in "${@:3}"; do
        if _burette_os_release "$_burette_field" _burette_words; then _burette_all+="$_burette_words "; fi
    done
    [[ $_burette_all != ' ' ]] || return 2
    [[ ${_burette_all,,} == *" ${2,,} "* ]]
}

# _burette_is_release FUNCTION ID SPEC...
_burette_is_release() {
    "$1" "$2" || return 1
    rlIsOSVersion "${@:3}"
}

# Whether the system's version $1 meets the SPEC $2.
_burette_meets_release() {
    local _burette_spec _burette_operator _burette_major _burette_minor _burette_own_major _burette_own_minor
    _burette_trim _burette_spec "$2"
    _burette_operator=${_burette_spec%%[!<>=!]*}
    _burette_trim _burette_spec "${_burette_spec:${#_burette_operator}}"
    _burette_read_release "$_burette_spec" _burette_major _burette_minor
    if [[ ! $_burette_major ]] || ! _burette_is_operator "${_burette_operator:==}"; then
        _burette_warn "'$2' is not a version to test the system against, such as 9 or '>=8.4'"
        return 1
    fi
    _burette_read_release "$1" _burette_own_major _burette_own_minor
    [[ $_burette_minor ]] || _burette_own_minor=
    rlTestVersion "$_burette_own_major.$_burette_own_minor" "$_burette_operator" "$_burette_major.$_burette_minor"
}

# _burette_read_release TEXT MAJOR_VARIABLE MINOR_VARIABLE
#
# Reads the one or two numbers that the text starts with.
_burette_read_release() {
    local _burette_first="${1%%[!0-9]*}" _burette_second=
    [[ ${1:${#_burette_first}:1} != . ]] || _burette_second=${1#*.}
    printf -v "$2" %s "$_burette_first"
    printf -v "$3" %s "${_burette_second%%[!0-9]*}"
}
