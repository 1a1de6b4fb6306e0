#!/bin/bash
# Prints the ###junit lines of basiliQA. The library sources this file, and it is also the program `jlogger`.

# jlogger KEYWORD [-i ID] [-t TEXT] [-h HOST] [-T TYPE]
jlogger() {
    local _burette_line _burette_value _burette_name _burette_time="${EPOCHREALTIME-}"
    local _burette_usage='usage: jlogger KEYWORD [-i ID] [-t TEXT] [-h HOST] [-T TYPE]'
    if [[ ${1-} != @(testsuite|endsuite|testcase|success|skipped|failure|error) ]]; then
        echo "jlogger: '${1-}' is not testsuite, endsuite, testcase, success, skipped, failure or error; $_burette_usage" >&2
        return 2
    fi
    [[ $_burette_time ]] || printf -v _burette_time '%(%s)T.000' -1
    _burette_value=${_burette_time#*[!0-9]}
    printf -v _burette_line '###junit %s time="%(%FT%T)T.%s"' "$1" "${_burette_time%%[!0-9]*}" "${_burette_value:0:3}"
    shift
    while (($#)); do
        case $#$1 in
            1-?) _burette_name= ;;
            *[0-9]-i) _burette_name=id ;;
            *[0-9]-t) _burette_name=text ;;
            *[0-9]-h) _burette_name=host ;;
            *[0-9]-T) _burette_name='type' ;;
            *) _burette_name= ;;
        esac
        if [[ ! $_burette_name || ${#1} != 2 ]]; then
            echo "jlogger: '$1' is not an option with its value; $_burette_usage" >&2
            return 2
        fi
        # The format has no escapes. A value must stay on its line, and must not look like the start of another attribute.
        _burette_value=${2//[$'\n\r']/ }\"
        [[ $_burette_value != *\"[[:blank:]]*=\"* ]] || _burette_value=${_burette_value//=\"/= \"}
        _burette_line+=" $_burette_name=\"$_burette_value"
        shift 2
    done
    printf '%s\n' "$_burette_line"
}

[[ ${BASH_SOURCE[0]} != "$0" ]] || jlogger "$@"
