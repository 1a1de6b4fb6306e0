# What tests written for RHTS expect of /usr/bin/rhts-environment.sh. `burette link --legacy` puts it there.

OUTPUTFILE=${OUTPUTFILE:-$(mktemp --tmpdir rhts-output.XXXXXX)}
export OUTPUTFILE

# report_result NAME RESULT [SCORE]
report_result() {
    if declare -F rlReport >/dev/null; then
        rlReport "${1-}" "${2-}" "${3-}" "$OUTPUTFILE"
    else
        printf 'Result of %s: %s\n' "${1-}" "${2-}" >&2
    fi
}
