#!/bin/bash
# For the linter: libraries.sh DIRECTORY LIBRARY...
# Prints the lib.sh of each library that a test in DIRECTORY would import, without sourcing any. Fails if one is missing.

cd -- "$1" || exit
unset BURETTE_TEST_DIR BEAKERLIB_DIR BEAKERLIB_PROFILING OUTPUTFILE
. "${BASH_SOURCE[0]%/*}/../beakerlib.sh" || exit
_burette_test_dir=$PWD
declare -A seen=()
status=0

visit() {
    local name library _burette_importer="$1"
    for name in "${@:2}"; do
        if [[ $name == --all ]]; then
            # With no requirement here, a harness may bring some of its own.
            _burette_find_required "$PWD" && ((${#_burette_values[@]})) || status=1
            visit '' "${_burette_values[@]}"
        elif ! library=$(_burette_find_library "$name"); then
            status=1
        elif [[ ! ${seen[$library]-} ]]; then
            seen[$library]=1
            printf '%s\0' "$library"
            _burette_find_required "${library%/*}" || status=1
            visit "${library%/*}" "${_burette_values[@]}"
        fi
    done
}

visit '' "${@:2}"
exit "$status"
