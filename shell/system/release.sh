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

# rlIsOSVersion SPEC...
#
# Tests VERSION_ID. A SPEC is a version with an optional operator (`<`, `<=`, `=`, `!=`, `>=` or `>`), such as `8` or
# `'>=8.4'`. Only as many parts are compared as the SPEC has, so `8` matches 8.10 and `'>8'` does not. Returns 0 if any
# SPEC holds, 1 if none does, 2 if the version is unknown, and 3 for a missing or malformed SPEC.
rlIsOSVersion() {
    local IFS=' ' _version _specs _spec _operator='' _number _dots _answer=1
    _burette_split _specs "$*"
    _burette_os_release VERSION_ID _version || return 2
    for _spec in "${_specs[@]:-}"; do
        _operator+=${_spec%%[!<>=!]*} _number=${_spec#"${_spec%%[!<>=!]*}"}
        [[ $_number || ! $_spec ]] || continue
        _dots=${_number//[!.]/}
        _burette_cut_version "$_version" "$((${#_dots} + 1))"
        if [[ $_number != [0-9]* ]] || ! _burette_is_operator "${_operator:-=}"; then
            _operator=malformed
            break
        fi
        if rlTestVersion "$_burette_text" "${_operator:-=}" "$_number"; then _answer=0; fi
        _operator=
    done
    [[ $_operator ]] || return "$_answer"
    _burette_error "'$*' is not a version to test the system against, such as 9 or '>=8.4'"
    return 3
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
    local _version
    _burette_os_release VERSION_ID _version || _burette_os_release VERSION_CODENAME _version || return 1
    printf '%s\n' "${_version%%.*}"
}

# rlGetDistroVariant
#
# Prints the variant of the distribution, such as Server, or an empty line if it has none. Returns 0.
rlGetDistroVariant() {
    local _variant
    _burette_os_release VARIANT _variant || true
    printf '%s\n' "$_variant"
}

# _burette_match_os FUNCTION ID FIELD...
_burette_match_os() {
    local _field _words _all=' '
    if [[ ! $2 ]]; then
        _burette_error "$1: needs the ID of a system"
        return 3
    fi
    for _field in "${@:3}"; do
        if _burette_os_release "$_field" _words; then _all+="$_words "; fi
    done
    [[ $_all != ' ' ]] || return 2
    [[ ${_all,,} == *" ${2,,} "* ]]
}

# _burette_is_release FUNCTION ID SPEC...
_burette_is_release() {
    "$1" "$2" || return 1
    (($# == 2)) || rlIsOSVersion "${@:3}"
}

# Sets _burette_text to the first $2 parts of the dotted version $1.
_burette_cut_version() {
    local _rest=$1. _count
    _burette_text=
    for ((_count = 0; _count < $2 && ${#_rest}; _count++)); do
        _burette_text+=${_rest%%.*}. _rest=${_rest#*.}
    done
}
