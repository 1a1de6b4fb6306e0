# The TestResults file.

declare -gA _burette_codes=([PASS]=0 [WARN]=10 [FAIL]=20)

# Sets _results to the file's text, from the loaded counts.
_burette_format_results() {
    local _end='' _duration='' _phases='' _asserts=''
    _burette_judge
    if [[ $_burette_status == complete ]]; then
        _end=$((_burette_now / 1000000)) _duration=$((_end - _burette_started))
        _phases=${_burette_phases_fingerprint-} _asserts=${_burette_asserts_fingerprint-}
    fi
    printf -v _results '# The result of the test. Source this file to read it.
TESTRESULT_STATE=%s
TESTRESULT_RESULT_STRING=%s
TESTRESULT_RESULT_ECODE=%s
TESTRESULT_PHASES_PASSED=%s
TESTRESULT_PHASES_FAILED=%s
TESTRESULT_PHASES_SKIPPED=%s
TESTRESULT_ASSERTS_FAILED=%s
TESTRESULT_STARTTIME=%s
TESTRESULT_ENDTIME=%s
TESTRESULT_DURATION=%s
TESTRESULT_BEAKERLIB_DIR=%q
TESTRESULT_PHASES_FINGERPRINT=%s
TESTRESULT_ASSERTS_FINGERPRINT=%s
' "$_burette_status" "$_burette_verdict" "${_burette_codes[$_burette_verdict]-20}" "$_burette_passed" "$_burette_failed" \
        "$_burette_skipped" "$__INTERNAL_TEST_STATE" "$_burette_started" "$_end" "$_duration" "$_burette_dir" "$_phases" "$_asserts"
}

# Overwrites the file with a single write. A rename would cost each phase a process, and a full disk refuses a new file.
_burette_write_results() {
    local _results _old
    _burette_format_results
    _burette_slurp _old "$_burette_dir/TestResults" || true
    ((${#_old} <= ${#_results})) || printf -v _results '%s%*s\n' "$_results" "$((${#_old} - ${#_results} - 1))" ''
    # printf would write line by line.
    echo -En "$_results" 1<>"$_burette_dir/TestResults" || _burette_lose "$_burette_dir/TestResults"
}

# Replaces the file by a rename, which also proves that the directory is still writable.
_burette_replace_results() {
    local _results _new=$_burette_state/TestResults.$BASHPID
    _burette_format_results
    { printf %s "$_results" >|"$_new" && _burette_tool mv -fT -- "$_new" "$_burette_dir/TestResults"; } || {
        _burette_lose "$_burette_dir/TestResults"
        _burette_write_results
    }
}

# Sets the variable named $1 to the fingerprint of the words in the file $2.
_burette_fingerprint() {
    local _words _sum _bits _shift _digits=ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/ _print=''
    _burette_slurp _words "$2" || true
    if _sum=$(printf %s "${_words:0:${#_words}?-1:0}" | _burette_tool sha256sum); then
        _bits=$((16#${_sum:0:12}))
        for _shift in 42 36 30 24 18 12 6 0; do _print+=${_digits:_bits>>_shift&63:1}; done
    fi
    printf -v "$1" %s "$_print"
}
