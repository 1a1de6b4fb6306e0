# Reporting to a harness

# rlReport NAME RESULT [SCORE] [LOG]
#
# Reports a result by calling `$BEAKERLIB_COMMAND_REPORT_RESULT NAME RESULT LOG SCORE`, or only logs it if that is not
# set. RESULT is PASS, WARN, FAIL or SKIP, in any letter case and also as `passed` or `failing`; anything else is WARN.
# LOG is `$OUTPUTFILE` by default. The journal's own verdict does not change. Returns the command's status.
rlReport() {
    if (($# < 2)); then
        _burette_error "rlReport: needs a name and a result"
        return 1
    fi
    local _burette_word=
    case $2 in
        [Pp][Aa][Ss][Ss]*) _burette_word=PASS ;;
        [Ff][Aa][Ii][Ll]*) _burette_word=FAIL ;;
        [Ww][Aa][Rr][Nn]*) _burette_word=WARN ;;
        [Ss][Kk][Ii][Pp]*) _burette_word=SKIP ;;
    esac
    case ${_burette_word:+:${2:4}} in
        : | :[Ee][Dd] | :[Ii][Nn][Gg] | :[Pp][Ee][Dd] | :[Pp][Ii][Nn][Gg]) ;;
        *)
            _burette_warn "rlReport: '$2' is not PASS, WARN, FAIL or SKIP; reporting WARN"
            _burette_word=WARN
            ;;
    esac
    if [[ ${BEAKERLIB_COMMAND_REPORT_RESULT-} ]]; then
        _burette_call_harness "$BEAKERLIB_COMMAND_REPORT_RESULT" "$1" "$_burette_word" "${4:-${OUTPUTFILE-}}" "${3-}"
    else
        _burette_note LOG "Result of '$1': $_burette_word${3:+, score $3}"
    fi
}

# Calls the command $1, which may bring arguments of its own. It belongs to the harness, so it is looked up both
# on the test's PATH and on the original one.
_burette_call_harness() {
    local _burette_words
    _burette_split _burette_words "$1"
    PATH=${PATH:+$PATH:}$_burette_path "${_burette_words[@]}" "${@:2}"
}

_burette_reports_phases() {
    [[ ${TESTID-} && ${BEAKERLIB_COMMAND_REPORT_RESULT-} ]]
}

# _burette_report_phase NAME RESULT SCORE TEXT_OFFSET
_burette_report_phase() {
    local _burette_slug=${1//[![:alnum:]]/-} _burette_excerpt=$_burette_state/phase-$_burette_serial.$BASHPID.log
    while [[ $_burette_slug == *--* ]]; do _burette_slug=${_burette_slug//--/-}; done
    _burette_slug=${_burette_slug#-}
    _burette_tool tail -c "+$(($4 + 1))" -- "$_burette_dir/journal.txt" >|"$_burette_excerpt" || true
    rlReport "${_burette_slug%-}" "$2" "$3" "$_burette_excerpt" || _burette_error "Could not report the phase '$1'"
    _burette_tool rm -f -- "$_burette_excerpt" || true
}
