# Reads os-release, without running it.

# Sets the variable named $2 to the field $1. Returns 1 if there is no such field.
# $BEAKERLIB_OS_RELEASE replaces the system's file, with a path or with the assignments themselves.
_burette_os_release() {
    local _text=${BEAKERLIB_OS_RELEASE-} _key _value _found=1
    if [[ ! $_text ]]; then
        _burette_slurp _text /etc/os-release || _burette_slurp _text /usr/lib/os-release || true
    elif [[ -f $_text || $_text != *=* ]]; then
        _burette_slurp _text "$_text" || true
    fi
    printf -v "$2" ''
    _text=${_text#$'\xef\xbb\xbf'}
    while _text=${_text#"${_text%%[![:space:];]*}"} && [[ $_text ]]; do
        _key=${_text%%[=[:space:]]*}
        if [[ $_key == \#* || ${_text:${#_key}:1} != = ]]; then
            _text+=$'\n'
            _text=${_text#*$'\n'}
            continue
        fi
        _text=${_text:${#_key}+1}
        _burette_take_shell_word
        if [[ $_key == "$1" ]]; then
            printf -v "$2" %s "$_value"
            _found=0
        fi
    done
    return "$_found"
}

# Moves the first word of _text, without its quotes, to _value.
_burette_take_shell_word() {
    local _quote=${_text:0:1} _part
    if [[ $_quote != [\"\'] ]]; then
        _value=${_text%%[[:space:];]*} _text=${_text:${#_value}}
        return 0
    fi
    _value='' _text=${_text:1}
    while [[ $_text ]]; do
        _part=${_text%%[\\"$_quote"]*}
        _value+=$_part _text=${_text:${#_part}}
        if [[ $_text != \\* ]]; then
            _text=${_text:1}
            return 0
        elif [[ $_quote == \" && ${_text:1:1} == [\\\"\$\`] ]]; then
            _value+=${_text:1:1} _text=${_text:2}
        else
            _value+=\\ _text=${_text:1}
        fi
    done
}
