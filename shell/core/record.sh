# Appends to the record log. docs/record-log.md describes the format.

_burette_log_version=2

# _burette_record KIND FIELD...
_burette_record() {
    printf -v _burette_fields_text %s "$@"
    _burette_clock
    # A character takes at most four bytes, so a line this short fits in one piece.
    if [[ ${#_burette_fields_text} -gt 240 || $_burette_fields_text == *[$'%\t\n\r\x1e']* ]]; then
        _burette_record_escaped "$@"
    else
        printf -v _burette_fields_text '\t%s' "$@"
        printf '\x1e%s%s\n' "$_burette_now" "$_burette_fields_text" >>"$_burette_log" || _burette_lose "$_burette_log"
    fi
}

_burette_record_escaped() {
    local _burette_field _burette_line="$1" _burette_pieces=0 _burette_piece_size=960
    # Where the test has made the locale read-only, bash counts characters and not bytes.
    local LC_ALL=C 2>/dev/null || _burette_piece_size=240
    for _burette_field in "${@:2}"; do
        _burette_line+=$'\t'
        if [[ $_burette_field == *[$'%\t\n\r\x1e']* ]]; then
            _burette_add_escaped "$_burette_field"
        else
            _burette_line+=$_burette_field
        fi
    done
    if ((${#_burette_line} <= _burette_piece_size)); then
        _burette_append "$_burette_line"
    else
        _burette_append_pieces "$_burette_line"
        _burette_append "joined"$'\t'"$BASHPID"$'\t'"$_burette_pieces"
    fi
}

# Appends $1 to _burette_line. The cost of bash's substitution grows with the square of its text, so a long one is halved first.
_burette_add_escaped() {
    if ((${#1} > 2048)); then
        _burette_add_escaped "${1:0:${#1}/2}"
        _burette_add_escaped "${1:${#1}/2}"
        return 0
    fi
    local _burette_text="${1//\%/%25}"
    _burette_text=${_burette_text//$'\t'/%09} _burette_text=${_burette_text//$'\n'/%0A} _burette_text=${_burette_text//$'\r'/%0D}
    _burette_line+=${_burette_text//$'\x1e'/%1E}
}

# Sets _burette_reply to the field $1, unescaped.
_burette_unescape() {
    _burette_reply=${1//%09/$'\t'}
    _burette_reply=${_burette_reply//%0A/$'\n'}
    _burette_reply=${_burette_reply//%0D/$'\r'}
    _burette_reply=${_burette_reply//%1E/$'\x1e'}
    _burette_reply=${_burette_reply//%25/%}
}

# bash splits a write at the size of its output buffer, which is 1024 bytes once it has written to a terminal, and
# parallel appends would then interleave. Halving keeps the copying of a huge text from growing with its square.
_burette_append_pieces() {
    if ((${#1} <= _burette_piece_size)); then
        _burette_append "piece"$'\t'"$BASHPID"$'\t'"$_burette_pieces"$'\t'"$1"
        _burette_pieces=$((_burette_pieces + 1))
    else
        _burette_append_pieces "${1:0:${#1}/2}"
        _burette_append_pieces "${1:${#1}/2}"
    fi
}

_burette_append() {
    printf '\x1e%s\t%s\n' "$_burette_now" "$1" >>"$_burette_log" || _burette_lose "$_burette_log"
}

# Sets _burette_caller_file and _burette_caller_line to the place in the test that called the library. A library's wrapper around
# one of our seams, and its renamed copy of that seam, are not that place.
_burette_locate() {
    local _burette_frame=1
    while [[ ${BASH_SOURCE[++_burette_frame]-} == "$_burette_home"/* ]]; do :; done
    case ${FUNCNAME[_burette_frame]-}${FUNCNAME[_burette_frame + 1]-} in
        *rljAdd* | *_LogAndJournal*) _burette_pass_wrappers ;;
    esac
    _burette_caller_file=${BASH_SOURCE[_burette_frame]-$0} _burette_caller_line=${BASH_LINENO[_burette_frame - 1]-0}
}

# Moves _burette_frame on. From here, each frame's number is one higher.
_burette_pass_wrappers() {
    while [[ ${BASH_SOURCE[_burette_frame + 1]-} == "$_burette_home"/* ||
        ${FUNCNAME[_burette_frame + 1]-}${FUNCNAME[_burette_frame + 2]-} == *@(rljAdd|_LogAndJournal)* ]]; do
        _burette_frame=$((_burette_frame + 1))
    done
}
