# What rlAssertNotDiffer saw.

# diff's time and memory grow quickly with the size of its files.
_burette_largest_diff=$((8 * 1024 * 1024))

# _burette_explain_difference FIRST SECOND
_burette_explain_difference() {
    local _burette_first_size _burette_second_size _burette_diff=
    _burette_check_quotable "$1" && _burette_check_quotable "$2" || return 0
    _burette_first_size=$(_burette_become_tool stat -Lc %s -- "$1")
    _burette_second_size=$(_burette_become_tool stat -Lc %s -- "$2")
    if ((_burette_first_size <= _burette_largest_diff && _burette_second_size <= _burette_largest_diff)); then
        _burette_diff=$(_burette_briefly diff -u --label "$1" --label "$2" -- "$1" "$2" | _burette_tool head -n 100 | _burette_tool tr -d '\0')
    fi
    # Of binary files, diff says only that they differ.
    if [[ $_burette_diff == '--- '* ]]; then
        printf '%s\n' "The changes from the first file to the second are:" "$_burette_diff"
    else
        printf %s "The first file has $_burette_first_size bytes, and the second $_burette_second_size."
        _burette_print_first_offset "$1" "$2" "$((_burette_first_size < _burette_second_size ? _burette_first_size : _burette_second_size))"
    fi
}

# _burette_print_first_offset FIRST SECOND SMALLER_SIZE
_burette_print_first_offset() {
    local _burette_byte _burette_rest
    _burette_read_words _burette_byte _burette_rest <<<"$(_burette_briefly cmp -l -- "$1" "$2" | _burette_tool head -n 1)"
    if _burette_is_count "$_burette_byte"; then
        echo " They first differ at offset $((_burette_byte - 1)), which is byte $_burette_byte."
    elif _burette_briefly cmp -s -n "$3" -- "$1" "$2"; then
        echo " They are the same up to offset $3, where the shorter one ends."
    fi
}
