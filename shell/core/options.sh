# The option parser of the public functions.

# _burette_parse_options FUNCTION SPEC ARGUMENT...
#
# SPEC lists the options, such as 'algorithm|a= decode|d stdin': spellings are joined by `|`, and `=` marks an option
# that takes a value. Options may stand anywhere, and short ones may be bundled.
#
# The caller declares `local -A _burette_opt; local -a _burette_args`. The first gets each option that was given, under
# its first spelling (a flag's value is its position); the second gets the operands. Logs an error and returns 1 on misuse.
_burette_parse_options() {
    local _burette_function="$1" _burette_spec=" $2 " _burette_name _burette_value _burette_rest _burette_entry
    local _burette_count=0
    shift 2
    _burette_opt=() _burette_args=()
    while (($#)); do
        _burette_rest=
        unset _burette_value
        case $1 in
            --)
                _burette_args+=("${@:2}")
                return 0
                ;;
            --?*=*) _burette_name=${1%%=*} _burette_value=${1#*=} ;;
            --?*) _burette_name=$1 ;;
            -[a-zA-Z]*) _burette_name=${1:0:2} _burette_rest=${1:2} ;;
            *)
                _burette_args+=("$1")
                shift
                continue
                ;;
        esac
        shift
        if ! _burette_find_option "${_burette_name#"${_burette_name%%[!-]*}"}"; then
            _burette_error "$_burette_function: unknown option $_burette_name"
            return 1
        fi
        if [[ $_burette_entry != *= ]]; then
            if [[ ${_burette_value+given} ]]; then
                _burette_error "$_burette_function: option $_burette_name takes no value"
                return 1
            fi
            _burette_value=$((++_burette_count))
            [[ ! $_burette_rest ]] || set -- "-$_burette_rest" "$@"
        elif [[ $_burette_rest ]]; then
            _burette_value=$_burette_rest
        elif [[ ! ${_burette_value+given} ]]; then
            if (($# == 0)); then
                _burette_error "$_burette_function: option $_burette_name needs a value"
                return 1
            fi
            _burette_value=$1
            shift
        fi
        _burette_opt[${_burette_entry%%[|=]*}]=$_burette_value
    done
}

# Sets _burette_entry to the word of _burette_spec that has the spelling $1.
_burette_find_option() {
    [[ $1 && $1 != *[\ \|=]* && $_burette_spec == *[\ \|]"$1"[\ \|=]* ]] || return 1
    local _burette_before="${_burette_spec%%[ |]"$1"[ |=]*}" _burette_after
    _burette_after=${_burette_spec:${#_burette_before}}
    _burette_after=${_burette_after# }
    [[ ${_burette_spec:${#_burette_before}:1} == '|' ]] || _burette_before=
    _burette_entry=${_burette_before##* }${_burette_after%% *}
}

# Whether $1 is a whole number that bash arithmetic can hold. Use it as 10#$1: a leading zero means octal.
_burette_is_count() {
    [[ $1 && $1 != *[!0-9]* && ${#1} -le 15 ]]
}

# Whether $1 is a decimal number with no sign, such as 3 or 0.25.
_burette_is_decimal() {
    [[ $1 != *.*.* && $1 == *[0-9]* && $1 != *[!0-9.]* ]]
}
