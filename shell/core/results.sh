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

# A fingerprint is the start of the SHA-256, in base64, of the results joined by spaces.
_burette_take_fingerprints() {
    local _name _words _sums
    _burette_phases_fingerprint='' _burette_asserts_fingerprint=''
    for _name in results tally.0; do
        _burette_slurp _words "$_burette_state/$_name" || true
        printf %s "${_words:0:${#_words}?-1:0}" >|"$_burette_state/$_name.joined" || return 0
    done
    _sums=$(builtin cd -- "$_burette_state" && PATH=$_burette_path exec -c sha256sum results.joined tally.0.joined) || return 0
    _burette_hex_to_base64 _burette_phases_fingerprint "${_sums:0:12}"
    _sums=${_sums#*$'\n'}
    _burette_hex_to_base64 _burette_asserts_fingerprint "${_sums:0:12}"
}

# Sets the variable named $1 to the base64 of the twelve hex digits $2.
_burette_hex_to_base64() {
    local _bits=$((16#$2)) _shift _digits=ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/ _text=''
    for _shift in 42 36 30 24 18 12 6 0; do _text+=${_digits:_bits>>_shift&63:1}; done
    printf -v "$1" %s "$_text"
}
