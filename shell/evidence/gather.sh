# What all gatherers share. A gatherer prints a sentence, and then the lines that it quotes.

# Runs a gatherer, and bounds what it prints. Characters that would not show are spelt out. Runs in a subshell.
_burette_gather() {
    trap - ERR DEBUG RETURN
    set +eux +o pipefail
    shopt -u nocasematch
    "$@" | _burette_copy_masked |
        _burette_become_tool sed -E 's/\x00//g; s/\r/\\r/g; s/\x1b/\\e/g; s/^(.{300}).+/\1 [...]/; 61{s/.*/[...]/; q}'
}

# Runs a tool for at most two seconds.
_burette_briefly() {
    local _burette_program
    _burette_find_tool _burette_program "$1" && _burette_tool timeout -s KILL 2 "$_burette_program" "${@:2}"
}

# Fails, and says why, unless the file $1 may be quoted.
_burette_check_quotable() {
    if [[ ! -f $1 ]]; then
        echo "$1 is not a regular file, so it is not quoted."
    elif ! _burette_is_quotable "$1"; then
        echo "$1 is closed to other users, so it is not quoted."
    else
        return 0
    fi
    return 1
}
