# What tests written for RHTS expect of /usr/bin/rhts-environment.sh. `burette link --legacy` puts it there.

OUTPUTFILE=${OUTPUTFILE:-$(mktemp --tmpdir rhts-output.XXXXXX)}
export OUTPUTFILE

# report_result NAME RESULT [SCORE]
#
# Such a test may be a script of any sh, and need not use the library.
report_result() {
    if [ "$(command -v rlReport)" = rlReport ]; then
        rlReport "$@"
    elif [ -n "${BURETTE_TEST_DIR-}" ]; then
        "$BEAKERLIB/harness/bin/report_result" "$@"
    else
        printf 'Result of %s: %s\n' "${1-}" "${2-}" >&2
    fi
}
