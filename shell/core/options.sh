# The option parser of the public functions.

# _burette_parse_options FUNCTION SPEC ARGUMENT...
#
# SPEC lists the options, such as 'algorithm|a= decode|d stdin': spellings are joined by `|`, and `=` marks an option
# that takes a value. Options may stand anywhere, short ones may be bundled, and long ones may be cut to a unique prefix.
#
# The caller declares `local -A _burette_opt; local -a _burette_args`. The first gets each option that was given, under
# its first spelling (a flag's value is its position); the second gets the operands. An option that is not understood is
# logged and dropped. The status is then 1, which most callers ignore, as BeakerLib's do.
_burette_parse_options() {
    local _burette_function="$1" _burette_entries _burette_queue _burette_next=0 _burette_word
    local _burette_count=0 _burette_understood=1
    _burette_split _burette_entries "$2"
    _burette_queue=("${@:3}")
    _burette_opt=() _burette_args=()
    while _burette_next_word _burette_word; do
        case $_burette_word in
            --) _burette_args+=("${_burette_queue[@]:_burette_next}") _burette_queue=() ;;
            --?*=*) _burette_take_option "${_burette_word%%=*}" "${_burette_word#*=}" ;;
            --?* | -[a-zA-Z]) _burette_take_option "$_burette_word" ;;
            -[a-zA-Z]*) _burette_take_bundle "$_burette_word" ;;
            *) _burette_args+=("$_burette_word") ;;
        esac
    done
    ((_burette_understood))
}

# Sets the variable named $1 to the next word of _burette_queue. Fails if there is none.
_burette_next_word() {
    ((_burette_next < ${#_burette_queue[@]})) || return 1
    printf -v "$1" %s "${_burette_queue[_burette_next++]}"
}

# Takes the first letter of a word such as -t5 or -da. What follows is its value, or more options.
_burette_take_bundle() {
    local _burette_entry
    if _burette_find_option "${1:0:2}" && [[ $_burette_entry == *= ]]; then
        _burette_take_option "${1:0:2}" "${1:2}"
    else
        _burette_take_option "${1:0:2}"
        [[ ${1:2} != [a-zA-Z]* ]] || _burette_queue[--_burette_next]=-${1:2}
    fi
}

# _burette_take_option OPTION [VALUE]
_burette_take_option() {
    local _burette_entry _burette_value="${2-}" _burette_problem=
    if ! _burette_find_option "$1"; then
        _burette_problem="unknown option $1"
    elif [[ $_burette_entry != *= ]]; then
        _burette_value=$((++_burette_count))
        (($# == 1)) || _burette_problem="option $1 takes no value"
    elif (($# == 1)) && ! _burette_next_word _burette_value; then
        _burette_problem="option $1 needs a value"
    fi
    if [[ $_burette_problem ]]; then
        _burette_error "$_burette_function: $_burette_problem"
        _burette_understood=0
    else
        _burette_opt[${_burette_entry%%[|=]*}]=$_burette_value
    fi
}

# Sets _burette_entry to the word of the spec that has the option $1, or is the only one that it is a prefix of.
_burette_find_option() {
    local _burette_name="${1#"${1%%[!-]*}"}" _burette_each _burette_matches=0
    [[ $_burette_name && $_burette_name != *[\|=]* ]] || return 1
    for _burette_each in "${_burette_entries[@]}"; do
        if [[ "|${_burette_each%=}|" == *"|$_burette_name|"* ]]; then
            _burette_entry=$_burette_each
            return 0
        elif [[ $1 == --* && $_burette_each == "$_burette_name"* ]]; then
            _burette_entry=$_burette_each _burette_matches=$((_burette_matches + 1))
        fi
    done
    ((_burette_matches == 1))
}

# Drops the operands after the first $2, and logs that in the name of the function $1.
_burette_drop_surplus() {
    ((${#_burette_args[@]} > $2)) || return 0
    _burette_warn "$1: ignoring the surplus argument '${_burette_args[$2]}'"
    _burette_args=("${_burette_args[@]:0:$2}")
}

# Whether $1 is a whole number that bash arithmetic can hold. Use it as 10#$1: a leading zero means octal.
_burette_is_count() {
    [[ $1 && $1 != *[!0-9]* && ${#1} -le 15 ]]
}

# Whether $1 is a decimal number with no sign, such as 3 or 0.25.
_burette_is_decimal() {
    [[ $1 != *.*.* && $1 == *[0-9]* && $1 != *[!0-9.]* ]]
}
