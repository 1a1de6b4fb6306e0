# DejaGnu

# rlDejaSum OLD NEW
#
# Logs the totals of two DejaGnu `.sum` files, and each test whose result differs between them. Returns 0, or 1 if a file
# cannot be read.
rlDejaSum() {
    local -A _old=() _new=()
    local _order=() _file _name _changes=0
    for _file in "${1-}" "${2-}"; do
        [[ -r $_file && ! -d $_file ]] && continue
        _burette_error "rlDejaSum: cannot read the summary '$_file'"
        return 1
    done
    _burette_read_summary _old "$1"
    _burette_read_summary _new "$2"
    for _name in "${_order[@]}"; do
        [[ ${_old[$_name]-} != "${_new[$_name]-}" ]] || continue
        _burette_note LOG "${_old[$_name]:-absent} -> ${_new[$_name]:-absent}: $_name"
        _changes=$((_changes + 1))
    done
    _burette_note LOG "Tests that changed: $_changes"
}

# Reads the file $2 into the array named $1, adds the tests that are new to _order, and logs the totals.
_burette_read_summary() {
    local -n _results=$1
    local -A _totals=()
    local _kinds=(PASS FAIL XPASS XFAIL KPASS KFAIL UNRESOLVED UNTESTED UNSUPPORTED) _kind _name _line=
    for _kind in "${_kinds[@]}"; do _totals[$_kind]=0; done
    while IFS=$' \t' read -r _kind _name || [[ $_kind ]]; do
        _kind=${_kind#$'\xef\xbb\xbf'} _name=${_name%$'\r'}
        [[ $_kind == ?*: && $_name && ${_totals[${_kind%:}]-} ]] || continue
        _kind=${_kind%:}
        _totals[$_kind]=$((${_totals[$_kind]} + 1))
        [[ ${_old[$_name]-}${_new[$_name]-} ]] || _order+=("$_name")
        # Test names repeat.
        _results["$_name"]+=${_results[$_name]:+,}$_kind
    done <"$2"
    for _kind in "${_kinds[@]}"; do
        if [[ $_kind == @(PASS|FAIL) || ${_totals[$_kind]} != 0 ]]; then _line+=", ${_totals[$_kind]} $_kind"; fi
    done
    _burette_note LOG "$2: ${_line#, }"
}
