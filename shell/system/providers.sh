# Finds what meets a requirement, for requirements.sh and for the harness.

# _burette_find_provider REQUIREMENT [as-installer]
#
# Sets _burette_reply to what meets it. BeakerLib compares the version with the package's own. dnf and apt compare it with
# what the package provides, and only as far as the requirement spells it out, which is what `as-installer` does.
_burette_find_provider() {
    local _burette_rest="${1//[[:space:]]/}" _burette_name _burette_operator _burette_needed
    _burette_name=${_burette_rest%%[<>=!]*}
    # Parentheses, as in font(:lang=en), belong to the name.
    [[ $_burette_name != *\(* ]] || _burette_name=${_burette_rest%)*}\)
    _burette_rest=${_burette_rest:${#_burette_name}}
    _burette_operator=${_burette_rest%%[!<>=!]*}
    _burette_needed=${_burette_rest:${#_burette_operator}}
    if [[ ! $_burette_operator && $_burette_name == /* ]]; then
        _burette_reply="the file $_burette_name"
        [[ -e $_burette_name ]]
    elif [[ $_burette_operator && ${2-} == as-installer ]]; then
        _burette_is_provided_at_version
    else
        _burette_is_met_by_package "$_burette_name" || _burette_is_met_by_program || _burette_is_met_by_provider
    fi
}

# The helpers below read _burette_name, _burette_operator and _burette_needed.

_burette_is_met_by_package() {
    local _burette_row _burette_package _burette_epoch _burette_version _burette_release _burette_arch
    _burette_ask_packager installed "$1" || return 1
    for _burette_row in "${_burette_packager_rows[@]}"; do
        _burette_take ' ' "$_burette_row" _burette_package _burette_epoch _burette_version _burette_release _burette_arch
        # The empty release of a native Debian package keeps any dash before it a part of the version.
        _burette_version=$_burette_epoch:$_burette_version-${_burette_release#-}
        if [[ ! $_burette_operator ]] || rlTestVersion "$_burette_version" "$_burette_operator" "$_burette_needed"; then
            _burette_reply="the package $_burette_package"
            return 0
        fi
    done
    return 1
}

_burette_is_met_by_program() {
    local _burette_path
    _burette_path=$(builtin type -P -- "$_burette_name") || return 1
    _burette_reply="the program $_burette_path"
    [[ $_burette_operator ]] || return 0
    _burette_path=$(_burette_tool readlink -e -- "$_burette_path") || return 1
    _burette_ask_packager owners "$_burette_path" && _burette_is_met_by_any "${_burette_packager_rows[@]}"
}

_burette_is_met_by_provider() {
    _burette_ask_packager providers "$_burette_name" && _burette_is_met_by_any "${_burette_packager_rows[@]%% *}"
}

_burette_is_met_by_any() {
    local _burette_each
    for _burette_each; do
        _burette_is_met_by_package "$_burette_each" && return 0
    done
    return 1
}

_burette_is_provided_at_version() {
    local _burette_row _burette_provided
    _burette_ask_packager providers "$_burette_name" || return 1
    for _burette_row in "${_burette_packager_rows[@]}"; do
        [[ $_burette_row == *\ ?* ]] || continue
        _burette_provided=${_burette_row#* }
        [[ $_burette_needed == *:* ]] || _burette_provided=${_burette_provided#*:}
        [[ $_burette_needed == *-* ]] || _burette_provided=${_burette_provided%-*}
        rlTestVersion "$_burette_provided" "$_burette_operator" "$_burette_needed" || continue
        _burette_reply="the package ${_burette_row%% *}"
        return 0
    done
    return 1
}
