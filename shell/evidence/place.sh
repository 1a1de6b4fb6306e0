# The surroundings of the place that _burette_locate found.

# By path: yes or no, for whether a script may be quoted.
declare -gA _burette_quotable_scripts
_burette_quotable_scripts=()

# Sets the variable named $1 to a line FILE:LINE for each call that has led to that place, innermost first.
_burette_find_callers() {
    local _burette_frame _burette_place _burette_found='' _burette_is_above='' _burette_count=0
    for ((_burette_frame = 1; _burette_frame < ${#BASH_SOURCE[@]} && _burette_count < 10; _burette_frame++)); do
        [[ ${BASH_SOURCE[_burette_frame]} != "$_burette_home"/* ]] || continue
        _burette_place=${BASH_SOURCE[_burette_frame]}:${BASH_LINENO[_burette_frame - 1]}
        if [[ $_burette_is_above ]]; then
            _burette_found+=$'\n'$_burette_place _burette_count=$((_burette_count + 1))
        elif [[ $_burette_place == "$_burette_caller_file:$_burette_caller_line" ]]; then
            _burette_is_above=1
        fi
    done
    printf -v "$1" %s "${_burette_found:1}"
}

# _burette_read_around NUMBER_VARIABLE TEXT_VARIABLE
#
# Gives the lines of the script around that place, and the number of the first.
_burette_read_around() {
    local _burette_script="$_burette_caller_file" _burette_first _burette_lines _burette_line _burette_quoted=''
    [[ $_burette_script == /* ]] || _burette_script=$_burette_start_dir/$_burette_script
    [[ -f $_burette_script && -r $_burette_script && ! $_burette_script -ef ${BASH-} ]] && ((_burette_caller_line)) || return 0
    if [[ ! ${_burette_quotable_scripts[$_burette_script]-} ]]; then
        _burette_quotable_scripts[$_burette_script]=no
        if _burette_is_quotable "$_burette_script"; then _burette_quotable_scripts[$_burette_script]=yes; fi
    fi
    [[ ${_burette_quotable_scripts[$_burette_script]} == yes ]] || return 0
    _burette_first=$((_burette_caller_line > 3 ? _burette_caller_line - 3 : 1))
    mapfile -t -s "$((_burette_first - 1))" -n "$((_burette_caller_line - _burette_first + 3))" _burette_lines <"$_burette_script"
    for _burette_line in "${_burette_lines[@]}"; do
        [[ ! $_burette_masking ]] || _burette_mask _burette_line "$_burette_line"
        _burette_quoted+=$'\n'${_burette_line:0:200}
    done
    printf -v "$1" %d "$_burette_first"
    printf -v "$2" %s "${_burette_quoted:1}"
}
