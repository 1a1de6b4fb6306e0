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
    local _burette_all _burette_version _burette_specs _burette_spec _burette_operator='' _burette_number _burette_dots
    local _burette_answer=1
    _burette_join _burette_all "$@"
    _burette_split _burette_specs "$_burette_all"
    _burette_os_release VERSION_ID _burette_version || return 2
    for _burette_spec in "${_burette_specs[@]:-}"; do
        _burette_operator+=${_burette_spec%%[!<>=!]*} _burette_number=${_burette_spec#"${_burette_spec%%[!<>=!]*}"}
        [[ $_burette_number || ! $_burette_spec ]] || continue
        _burette_dots=${_burette_number//[!.]/}
        _burette_cut_version "$_burette_version" "$((${#_burette_dots} + 1))"
        if [[ $_burette_number != [0-9]* ]] || ! _burette_is_operator "${_burette_operator:-=}"; then
            _burette_operator=malformed
            break
        fi
        if rlTestVersion "$_burette_reply" "${_burette_operator:-=}" "$_burette_number"; then _burette_answer=0; fi
        _burette_operator=
    done
    [[ $_burette_operator ]] || return "$_burette_answer"
    _burette_error "'$_burette_all' is not a version to test the system against, such as 9 or '>=8.4'"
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
    (($# == 2)) || rlIsOSVersion "${@:3}"
}

# Sets _burette_reply to the first $2 parts of the dotted version $1.
_burette_cut_version() {
    local _burette_rest="$1." _burette_count
    _burette_reply=
    for ((_burette_count = 0; _burette_count < $2 && ${#_burette_rest}; _burette_count++)); do
        _burette_reply+=${_burette_rest%%.*}. _burette_rest=${_burette_rest#*.}
    done
}
