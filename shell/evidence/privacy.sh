# Which files may be quoted in a journal, which is often published.

# Whether other users can read the file or the directory $1, or it is one of rlRun's captures.
_burette_is_quotable() {
    local _burette_real _burette_paths _burette_modes _burette_mode
    _burette_real=$(_burette_become_tool realpath -e -- "$1" 2>/dev/null) || return 1
    [[ ! ${_burette_real%/*} -ef $_burette_state_dir/captures ]] || return 0
    _burette_paths=("$_burette_real")
    while _burette_real=${_burette_real%/*} && [[ $_burette_real ]]; do
        # What lies above the test's own directory, such as a closed home, says nothing of the test's files.
        [[ ! $_burette_real -ef $_burette_test_dir ]] || break
        _burette_is_workplace "$_burette_real" || _burette_paths+=("$_burette_real")
    done
    _burette_lines _burette_modes "$(_burette_become_tool stat -c %a -- "${_burette_paths[@]}" 2>/dev/null)"
    ((${#_burette_modes[@]} == ${#_burette_paths[@]})) || return 1
    # The last digit of a mode is for others: 4 lets them read, and 1 pass through.
    [[ ${_burette_modes[0]} == *[4-7] ]] || { [[ -d $1 ]] && _burette_is_workplace "${_burette_paths[0]}"; } || return 1
    for _burette_mode in "${_burette_modes[@]:1}"; do
        [[ $_burette_mode == *[1357] ]] || return 1
    done
    return 0
}

# Whether it tells nothing that the directory $1 is closed. That holds for one that `mktemp -d` has made, and for the test's
# own.
_burette_is_workplace() {
    local _burette_temporary _burette_ending="${1##*[/._-]}"
    [[ ${1##*/} != tmp.?????????? && ! $1 -ef $_burette_test_dir ]] || return 0
    # One that is made from a template lies in a temporary folder, and its name ends in random characters.
    [[ ${1##*/} == *[._-]* && ${#_burette_ending} -ge 6 && $_burette_ending == *[[:upper:][:digit:]]* ]] || return 1
    for _burette_temporary in /tmp /var/tmp /dev/shm "${TMPDIR-}"; do
        [[ ! ${1%/*} -ef $_burette_temporary ]] || return 0
    done
    return 1
}
