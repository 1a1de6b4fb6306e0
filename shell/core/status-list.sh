# The list of exit statuses that rlRun expects, such as "0", "0,1" or "2-5, 26".

# Returns 0 if the status $2 is in the list $1, 1 if it is not, and 2 if $1 is no list.
_burette_match_status() {
    local _rest=${1//[[:space:];|]/,}, _item _low _high _answer=2
    while [[ $_rest ]]; do
        _item=${_rest%%,*} _rest=${_rest#*,}
        [[ $_item ]] || continue
        _item=${_item/../-}
        _low=${_item%%-*} _high=${_item#*-}
        _burette_is_count "$_low" && _burette_is_count "$_high" && ((10#$_low <= 10#$_high)) || return 2
        if ((10#$_low <= $2 && $2 <= 10#$_high)); then
            _answer=0
        elif ((_answer == 2)); then
            _answer=1
        fi
    done
    return "$_answer"
}

# Whether the status $2 stands as a word anywhere in $1, which is all that BeakerLib asks.
_burette_mentions_status() {
    [[ " $1 " == *[![:alnum:]_]"$2"[![:alnum:]_]* ]]
}
