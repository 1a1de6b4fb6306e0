# Appends to the record log. docs/record-log.md describes the format.

_burette_log_version=1

# _burette_record KIND FIELD...
_burette_record() {
    local IFS=
    local _line="$*"
    _burette_clock
    # A character takes at most four bytes, so a line this short fits in one piece.
    if [[ ${#_line} -gt 220 || $_line == *[$'%\t\n\r\x1e']* ]]; then
        _burette_record_escaped "$@"
    else
        IFS=$'\t'
        printf '\x1e%s\t%s\n' "$_burette_now" "$*" >>"$_burette_log" || _burette_lose "$_burette_log"
    fi
}

_burette_record_escaped() {
    local LC_ALL=C _field _line=$1 _pieces=0
    for _field in "${@:2}"; do
        _line+=$'\t'
        if [[ $_field == *[$'%\t\n\r\x1e']* ]]; then _burette_add_escaped "$_field"; else _line+=$_field; fi
    done
    if ((${#_line} <= 960)); then
        _burette_append "$_line"
    else
        _burette_append_pieces "$_line"
        _burette_append "joined"$'\t'"$BASHPID"$'\t'"$_pieces"
    fi
}

# Appends $1 to _line. The cost of bash's substitution grows with the square of its text, so a long one is halved first.
_burette_add_escaped() {
    if ((${#1} > 2048)); then
        _burette_add_escaped "${1:0:${#1}/2}"
        _burette_add_escaped "${1:${#1}/2}"
        return 0
    fi
    local _text=${1//\%/%25}
    _text=${_text//$'\t'/%09} _text=${_text//$'\n'/%0A} _text=${_text//$'\r'/%0D}
    _line+=${_text//$'\x1e'/%1E}
}

# Sets _burette_text to the field $1, unescaped.
_burette_unescape() {
    _burette_text=${1//%09/$'\t'}
    _burette_text=${_burette_text//%0A/$'\n'}
    _burette_text=${_burette_text//%0D/$'\r'}
    _burette_text=${_burette_text//%1E/$'\x1e'}
    _burette_text=${_burette_text//%25/%}
}

# bash splits a write at the size of its output buffer, which is 1024 bytes once it has written to a terminal, and
# parallel appends would then interleave. Halving keeps the copying of a huge text from growing with its square.
_burette_append_pieces() {
    if ((${#1} <= 960)); then
        _burette_append "piece"$'\t'"$BASHPID"$'\t'"$_pieces"$'\t'"$1"
        _pieces=$((_pieces + 1))
    else
        _burette_append_pieces "${1:0:${#1}/2}"
        _burette_append_pieces "${1:${#1}/2}"
    fi
}

_burette_append() {
    printf '\x1e%s\t%s\n' "$_burette_now" "$1" >>"$_burette_log" || _burette_lose "$_burette_log"
}

# Sets _burette_file and _burette_line to the place in the test that called the library. A library's wrapper around
# one of our seams, and its renamed copy of that seam, are not that place.
_burette_locate() {
    local _frame=1
    while [[ ${BASH_SOURCE[++_frame]-} == "$_burette_home"/* ]]; do :; done
    case ${FUNCNAME[_frame]-}${FUNCNAME[_frame + 1]-} in
        *rljAdd* | *_LogAndJournal*) _burette_pass_wrappers ;;
    esac
    _burette_file=${BASH_SOURCE[_frame]-$0} _burette_line=${BASH_LINENO[_frame - 1]-0}
}

# Moves _frame on. From here, each frame's number is one higher.
_burette_pass_wrappers() {
    while [[ ${BASH_SOURCE[_frame + 1]-} == "$_burette_home"/* ||
        ${FUNCNAME[_frame + 1]-}${FUNCNAME[_frame + 2]-} == *@(rljAdd|_LogAndJournal)* ]]; do
        _frame=$((_frame + 1))
    done
}
