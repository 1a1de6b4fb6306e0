# Rebuilds the tally from the record log. After a kill or a power cut the two may differ, and the log is the truth.

_burette_replay() {
    local LC_ALL=C _line _fields
    local -A _parts=() _part_counts=()
    _burette_reset_tally || return 1
    [[ -s $_burette_log ]] || return 0
    # A last line with no newline is torn, and `read` fails on it.
    while IFS= read -r _line; do
        [[ $_line == *$'\x1e'* ]] || continue
        # Whatever stands before the last separator is a torn record.
        _line=${_line##*$'\x1e'}
        _burette_is_count "${_line:0:15}" || continue
        _burette_now=${_line%%$'\t'*}
        _burette_is_count "${_burette_now:1}" && _burette_replay_record "${_line#*$'\t'}"
    done <"$_burette_log"
    return 0
}

# Sets _fields to the first $2 fields of $1, and then the rest. `read` would drop the empty ones.
_burette_split_record() {
    local _rest=$1
    _fields=()
    while ((${#_fields[@]} < $2)); do
        _fields+=("${_rest%%$'\t'*}")
        _rest=${_rest:${#_fields[-1]}+1}
    done
    _fields+=("$_rest")
}

_burette_replay_record() {
    case ${1%%$'\t'*} in
        start)
            ((_burette_started)) || _burette_started=$((10#$_burette_now / 1000000))
            ;;
        phase)
            _burette_split_record "$1" 4
            _burette_is_count "${_fields[1]}" || return 0
            _burette_unescape "${_fields[3]}"
            _burette_serial=$((10#${_fields[1]} - 1))
            _burette_tally_open "${_fields[2]}" "$_burette_text" 0
            ;;
        phase-end)
            _burette_split_record "$1" 3
            ((_burette_depth == 0)) || _burette_tally_close "${_fields[2]}"
            ;;
        assert)
            _burette_split_record "${1:0:40}" 3
            if [[ ${_fields[2]} == PASS ]]; then _burette_tally_assert PASS; else _burette_tally_assert FAIL; fi
            ;;
        cut)
            _burette_tally_cut
            ;;
        skip)
            _burette_mark skip
            ;;
        metric)
            _burette_split_record "$1" 3
            _burette_unescape "${_fields[2]}"
            _burette_mark "metric $_burette_text"
            ;;
        piece | joined)
            _burette_replay_piece "$1"
            ;;
    esac
    return 0
}

_burette_replay_piece() {
    _burette_split_record "$1" 3
    local _writer=${_fields[1]}
    _burette_is_count "$_writer" || return 0
    if [[ ${_fields[0]} == joined ]]; then
        [[ ${_part_counts[$_writer]-} != "${_fields[2]}" ]] || _burette_replay_record "${_parts[$_writer]}"
        _part_counts[$_writer]=0
    elif [[ ${_fields[2]} == 0 ]]; then
        _parts[$_writer]=${_fields[3]} _part_counts[$_writer]=1
    elif [[ ${_fields[2]} == "${_part_counts[$_writer]-}" ]]; then
        _parts[$_writer]+=${_fields[3]} _part_counts[$_writer]=$((_fields[2] + 1))
    fi
}
