# The running counts behind the live verdict.
#
# Subshells and child scripts assert too, so the counts live in files in $_burette_state. They are a cache of the
# record log (see replay.sh) whose cost does not grow with the log:
#
#   counts      one line, read by _burette_load_counts
#   failures    one byte per failed assert: F if a FAIL phase was open, else W
#   results     the result of each closed phase
#   phase.DEPTH the open phase at that depth, read by _burette_load_phase
#   tally.DEPTH "OPEN ", then "PASS " or "FAIL " for each of its asserts; empty once it is closed
#   tally.0     the same words for the whole test, gathered as its phases close
#   marks.DEPTH its skip and the names of its metrics
#
# Files are overwritten in place (1<>): that works on a full disk, and ext4 flushes a file that is truncated and rewritten.

_burette_clear_counts() {
    _burette_status=started _burette_depth=0 _burette_phase=0 _burette_serial=0 _burette_worst=PASS
    _burette_passed=0 _burette_failed=0 _burette_skipped=0 _burette_started=0
    __INTERNAL_TEST_STATE=0 __INTERNAL_PHASES_WORST_RESULT=PASS
}
_burette_clear_counts

_burette_reset_tally() {
    local _name
    _burette_clear_counts
    for _name in failures results tally.0 marks.0; do
        true >|"$_burette_state/$_name" || return 1
    done
    for ((_name = 1; _name > 0; _name++)); do
        [[ -e $_burette_state/tally.$_name ]] || break
        true >|"$_burette_state/tally.$_name" || return 1
    done
}

_burette_load_counts() {
    IFS=' ' read -r _burette_depth _burette_phase _burette_status _burette_serial _burette_worst \
        _burette_passed _burette_failed _burette_skipped _burette_started <"$_burette_state/counts" ||
        _burette_lose "$_burette_state/counts"
}

_burette_save_counts() {
    printf '%s %s %s %s %s %s %s %s %s\n' "$_burette_depth" "$_burette_phase" "$_burette_status" "$_burette_serial" \
        "$_burette_worst" "$_burette_passed" "$_burette_failed" "$_burette_skipped" "$_burette_started" \
        1<>"$_burette_state/counts" || _burette_lose "$_burette_state/counts"
}

# Sets the array _burette_open to the innermost open phase: 0 the phase around it, 1 its type, 2 the byte that its
# failures add to `failures`, 3 its start, 4 the size of journal.txt at its start, 5 its name.
_burette_load_phase() {
    _burette_open=()
    mapfile -d '' -n 6 _burette_open <"$_burette_state/phase.$_burette_depth" || true
    if ((${#_burette_open[@]} < 6)); then
        _burette_open=(0 FAIL F "$_burette_now" 0 unknown)
        _burette_lose "$_burette_state/phase.$_burette_depth"
    fi
}

# _burette_tally_open TYPE NAME TEXT_OFFSET
_burette_tally_open() {
    local _byte=${1:0:1} _depth=$((_burette_depth + 1))
    if ((_burette_depth)); then
        _burette_load_phase
        [[ ${_burette_open[2]} != F ]] || _byte=F
    fi
    {
        printf '%s\0' "$_burette_phase" "$1" "$_byte" "$_burette_now" "$3" "$2" 1<>"$_burette_state/phase.$_depth" &&
            printf 'OPEN ' 1<>"$_burette_state/tally.$_depth" &&
            if [[ -s $_burette_state/marks.$_depth ]]; then true >|"$_burette_state/marks.$_depth"; fi
    } || _burette_lose "$_burette_state/phase.$_depth"
    _burette_serial=$((_burette_serial + 1))
    _burette_depth=$_depth _burette_phase=$_burette_serial
}

_burette_tally_failure() {
    _burette_load_phase
    __INTERNAL_TEST_STATE=$((__INTERNAL_TEST_STATE + 1))
    printf %s "${_burette_open[2]}" >>"$_burette_state/failures" || _burette_lose "$_burette_state/failures"
}

# _burette_tally_assert PASS|FAIL
_burette_tally_assert() {
    [[ $1 == PASS ]] || _burette_tally_failure
    printf '%s ' "$1" >>"$_burette_state/tally.$_burette_depth" || _burette_lose "$_burette_state/tally.$_burette_depth"
}

_burette_mark() {
    printf '%s\0' "$1" >>"$_burette_state/marks.$_burette_depth" || _burette_lose "$_burette_state/marks.$_burette_depth"
}

_burette_is_marked() {
    local _marks _mark
    [[ -s $_burette_state/marks.$_burette_depth ]] || return 1
    mapfile -d '' _marks <"$_burette_state/marks.$_burette_depth"
    for _mark in "${_marks[@]}"; do
        [ "$_mark" != "$1" ] || return 0
    done
    return 1
}

# Sets _burette_tally, _burette_good and _burette_bad for the innermost open phase.
_burette_count_phase() {
    _burette_slurp _burette_tally "$_burette_state/tally.$_burette_depth" || _burette_lose "$_burette_state/tally.$_burette_depth"
    _burette_tally=${_burette_tally:5} _burette_bad=0
    if [[ $_burette_tally == *F* ]]; then
        # Splitting is linear, where ${tally//F} is quadratic.
        local IFS=F
        # shellcheck disable=SC2086
        set -- $_burette_tally
        _burette_bad=$(($# - 1))
    fi
    _burette_good=$((${#_burette_tally} / 5 - _burette_bad))
}

# _burette_tally_close closed|forced|waived|cut
#
# Sets _burette_result, besides what _burette_load_phase and _burette_count_phase set.
_burette_tally_close() {
    _burette_load_phase
    _burette_count_phase
    if [[ $1 == waived ]]; then
        _burette_result=PASS _burette_tally=''
    elif [[ $1 == cut ]]; then
        _burette_result=FAIL
    elif ((_burette_bad || _burette_lost)); then
        _burette_result=${_burette_open[1]}
    elif _burette_is_marked skip; then
        _burette_result=SKIP
    else
        _burette_result=PASS
    fi
    case $_burette_result in
        PASS) _burette_passed=$((_burette_passed + 1)) ;;
        SKIP) _burette_skipped=$((_burette_skipped + 1)) ;;
        *)
            _burette_failed=$((_burette_failed + 1))
            [[ $_burette_worst == FAIL ]] || _burette_worst=$_burette_result
            ;;
    esac
    true >|"$_burette_state/tally.$_burette_depth" || _burette_lose "$_burette_state/tally.$_burette_depth"
    _burette_depth=$((_burette_depth - 1)) _burette_phase=${_burette_open[0]} _burette_status=incomplete
    {
        printf %s "$_burette_tally" >>"$_burette_state/tally.$_burette_depth" &&
            printf '%s ' "$_burette_result" >>"$_burette_state/results"
    } || _burette_lose "$_burette_state/results"
}

# The test was cut short, which fails it and every open phase.
_burette_tally_cut() {
    while ((_burette_depth)); do _burette_tally_close cut; done
    _burette_worst=FAIL
}

# Sets _burette_verdict, and the two variables that outside libraries read, from the loaded counts.
_burette_judge() {
    local _failures=
    [[ ! -s $_burette_state/failures ]] || _burette_slurp _failures "$_burette_state/failures" || true
    _burette_verdict=$_burette_worst
    if ((_burette_lost)); then
        _burette_verdict=FAIL
    elif [[ $_failures && $_burette_worst != FAIL ]] && _burette_is_strict; then
        # These also hold the failures of open phases, and of a background job that raced with a phase's end.
        if [[ $_failures == *F* ]]; then _burette_verdict=FAIL; else _burette_verdict=WARN; fi
    fi
    __INTERNAL_TEST_STATE=${#_failures} __INTERNAL_PHASES_WORST_RESULT=$_burette_verdict
}
