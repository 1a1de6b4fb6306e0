#!/bin/bash
# Prints the ###junit lines of basiliQA. The library sources this file, and it is also the program `jlogger`.

# jlogger KEYWORD [-i ID] [-t TEXT] [-h HOST] [-T TYPE]
jlogger() {
    local _line _value _name _time=${EPOCHREALTIME-} _usage='usage: jlogger KEYWORD [-i ID] [-t TEXT] [-h HOST] [-T TYPE]'
    if [[ ${1-} != @(testsuite|endsuite|testcase|success|skipped|failure|error) ]]; then
        echo "jlogger: '${1-}' is not testsuite, endsuite, testcase, success, skipped, failure or error; $_usage" >&2
        return 2
    fi
    [[ $_time ]] || printf -v _time '%(%s)T.000' -1
    _value=${_time#*[!0-9]}
    printf -v _line '###junit %s time="%(%FT%T)T.%s"' "$1" "${_time%%[!0-9]*}" "${_value:0:3}"
    shift
    while (($#)); do
        case $#$1 in
            1-?) _name= ;;
            *[0-9]-i) _name=id ;;
            *[0-9]-t) _name=text ;;
            *[0-9]-h) _name=host ;;
            *[0-9]-T) _name='type' ;;
            *) _name= ;;
        esac
        if [[ ! $_name || ${#1} != 2 ]]; then
            echo "jlogger: '$1' is not an option with its value; $_usage" >&2
            return 2
        fi
        # The format has no escapes. A value must stay on its line, and must not look like the start of another attribute.
        _value=${2//[$'\n\r']/ }\"
        [[ $_value != *\"[[:blank:]]*=\"* ]] || _value=${_value//=\"/= \"}
        _line+=" $_name=\"$_value"
        shift 2
    done
    printf '%s\n' "$_line"
}

[[ ${BASH_SOURCE[0]} != "$0" ]] || jlogger "$@"
