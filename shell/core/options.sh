# The option parser of the public functions.

# _burette_parse_options FUNCTION SPEC ARGUMENT...
#
# SPEC lists the options, such as 'algorithm|a= decode|d stdin': spellings are joined by `|`, and `=` marks an option
# that takes a value. Options may stand anywhere, and short ones may be bundled.
#
# The caller declares `local -A _burette_opt; local -a _burette_args`. The first gets each option that was given, under
# its first spelling (a flag's value is its position); the second gets the operands. Logs an error and returns 1 on misuse.
_burette_parse_options() {
    local _function=$1 _spec=" $2 " _name _value _rest _entry _count=0
    shift 2
    _burette_opt=() _burette_args=()
    while (($#)); do
        _rest=
        unset _value
        case $1 in
            --)
                _burette_args+=("${@:2}")
                return 0
                ;;
            --?*=*) _name=${1%%=*} _value=${1#*=} ;;
            --?*) _name=$1 ;;
            -[a-zA-Z]*) _name=${1:0:2} _rest=${1:2} ;;
            *)
                _burette_args+=("$1")
                shift
                continue
                ;;
        esac
        shift
        if ! _burette_find_option "${_name#"${_name%%[!-]*}"}"; then
            _burette_error "$_function: unknown option $_name"
            return 1
        fi
        if [[ $_entry != *= ]]; then
            if [[ ${_value+given} ]]; then
                _burette_error "$_function: option $_name takes no value"
                return 1
            fi
            _value=$((++_count))
            [[ ! $_rest ]] || set -- "-$_rest" "$@"
        elif [[ $_rest ]]; then
            _value=$_rest
        elif [[ ! ${_value+given} ]]; then
            if (($# == 0)); then
                _burette_error "$_function: option $_name needs a value"
                return 1
            fi
            _value=$1
            shift
        fi
        _burette_opt[${_entry%%[|=]*}]=$_value
    done
}

# Sets _entry to the word of _spec that has the spelling $1.
_burette_find_option() {
    [[ $1 && $1 != *[\ \|=]* && $_spec == *[\ \|]"$1"[\ \|=]* ]] || return 1
    local _before=${_spec%%[ |]"$1"[ |=]*} _after
    _after=${_spec:${#_before}}
    _after=${_after# }
    [[ ${_spec:${#_before}:1} == '|' ]] || _before=
    _entry=${_before##* }${_after%% *}
}

# Whether $1 is a whole number that bash arithmetic can hold. Use it as 10#$1: a leading zero means octal.
_burette_is_count() {
    [[ $1 && $1 != *[!0-9]* && ${#1} -le 15 ]]
}

# Whether $1 is a decimal number with no sign, such as 3 or 0.25.
_burette_is_decimal() {
    [[ $1 != *.*.* && $1 == *[0-9]* && $1 != *[!0-9.]* ]]
}
