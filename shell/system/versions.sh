# Versions

# rlCmpVersion VERSION1 VERSION2
#
# Compares two versions. Prints `=` and returns 0, prints `>` and returns 1, or prints `<` and returns 2; with too few
# arguments, returns 3. An epoch (`2:`) comes first. Digits compare as numbers, and `.`, `_` and `-` only separate. As in
# rpm and dpkg, 1.0~rc1 < 1.0 < 1.0a < 1.0+b1 < 1.0.1. Zeros at the end do not count, so 1.2 = 1.2.0.
rlCmpVersion() {
    local _order _signs='=><'
    if (($# < 2)); then
        _burette_error "rlCmpVersion: needs two versions"
        return 3
    fi
    _burette_order_versions "$1" "$2"
    printf '%s\n' "${_signs:_order:1}"
    return "$_order"
}

# rlTestVersion VERSION1 OPERATOR VERSION2
#
# Tests two versions in the order of rlCmpVersion. OPERATOR is `=`, `==`, `!=`, `<`, `<=`, `=<`, `>`, `>=` or `=>`, and
# needs quotes. Returns 0 if the relation holds, 1 if not, and 2 for a wrong call.
rlTestVersion() {
    local _order _signs='=><'
    if (($# < 3)) || ! _burette_is_operator "$2"; then
        _burette_error "rlTestVersion: needs a version, an operator such as '>=', and a version"
        return 2
    fi
    _burette_order_versions "$1" "$3"
    if [[ $2 == '!=' ]]; then ((_order != 0)); else [[ $2 == *"${_signs:_order:1}"* ]]; fi
}

_burette_is_operator() {
    [[ $1 && ' = == != < <= =< > >= => ' == *" $1 "* && $1 != *' '* ]]
}

# Sets _order to 0, 1 or 2, as the first version equals, follows or precedes the second.
_burette_order_versions() {
    local LC_ALL=C _key _first
    _burette_version_key "$1"
    _first=$_key
    _burette_version_key "$2"
    if [ "$_first" = "$_key" ]; then _order=0; elif [ "$_first" \> "$_key" ]; then _order=1; else _order=2; fi
}

# Sets _key to a text that sorts as the version $1 does. Each token starts with its rank: 1 a tilde, 2 the end,
# 3 letters, 4 a plus or caret, 5 a number (then its length, so that 10 follows 9).
_burette_version_key() {
    local _rest=$1 _token _zeros='' _epoch=0
    if [[ $_rest == *:* ]] && _burette_is_count "${_rest%%:*}"; then _epoch=$((10#${_rest%%:*})) _rest=${_rest#*:}; fi
    printf -v _key '%016d ' "$_epoch"
    while [[ $_rest ]]; do
        _token=${_rest:0:1}
        case $_token in
            [0-9])
                _token=${_rest%%[!0-9]*}
                _rest=${_rest:${#_token}} _token=${_token#"${_token%%[!0]*}"}
                # Zeros count only if another number follows them.
                printf -v _zeros '%s5%04d%s ' "$_zeros" "${#_token}" "$_token"
                [[ ! $_token ]] || _key+=$_zeros _zeros=''
                continue
                ;;
            [a-zA-Z]) _token=${_rest%%[!a-zA-Z]*} _key+="3$_token " _zeros='' ;;
            '~') _key+='1 ' _zeros='' ;;
            [+^]) _key+='4 ' _zeros='' ;;
        esac
        _rest=${_rest:${#_token}}
    done
    _key+=2
}
