# Versions

# rlCmpVersion VERSION1 VERSION2
#
# Compares two versions. Prints `=` and returns 0, prints `>` and returns 1, or prints `<` and returns 2; with too few
# arguments, returns 3. An epoch (`2:`) comes first. Digits compare as numbers, and `.`, `_` and `-` only separate. As in
# rpm and dpkg, 1.0~rc1 < 1.0 < 1.0a < 1.0+b1 < 1.0.1. Zeros at the end do not count, so 1.2 = 1.2.0.
rlCmpVersion() {
    local _burette_order _burette_signs='=><'
    if (($# < 2)); then
        _burette_error "rlCmpVersion: needs two versions"
        return 3
    fi
    _burette_order_versions "$1" "$2"
    printf '%s\n' "${_burette_signs:_burette_order:1}"
    return "$_burette_order"
}

# rlTestVersion VERSION1 OPERATOR VERSION2
#
# Tests two versions in the order of rlCmpVersion. OPERATOR is `=`, `==`, `!=`, `<`, `<=`, `=<`, `>`, `>=` or `=>`, and
# needs quotes. Returns 0 if the relation holds, 1 if not, and 2 for a wrong call.
rlTestVersion() {
    local _burette_order _burette_signs='=><'
    if (($# < 3)) || ! _burette_is_operator "$2"; then
        _burette_error "rlTestVersion: needs a version, an operator such as '>=', and a version"
        return 2
    fi
    _burette_order_versions "$1" "$3"
    if [[ $2 == '!=' ]]; then ((_burette_order != 0)); else [[ $2 == *"${_burette_signs:_burette_order:1}"* ]]; fi
}

_burette_is_operator() {
    [[ $1 && ' = == != < <= =< > >= => ' == *" $1 "* && $1 != *' '* ]]
}

# Sets _burette_order to 0, 1 or 2, as the first version equals, follows or precedes the second.
_burette_order_versions() {
    local _burette_key _burette_first
    local LC_ALL=C 2>/dev/null || true
    _burette_version_key "$1"
    _burette_first=$_burette_key
    _burette_version_key "$2"
    if [ "$_burette_first" = "$_burette_key" ]; then _burette_order=0; elif [ "$_burette_first" \> "$_burette_key" ]; then _burette_order=1; else _burette_order=2; fi
}

# Sets _burette_key to a text that sorts as the version $1 does. Each token starts with its rank: 1 a tilde, 2 the end,
# 3 letters, 4 a plus or caret, 5 a number (then its length, so that 10 follows 9).
_burette_version_key() {
    local _burette_rest="$1" _burette_token _burette_zeros='' _burette_epoch=0
    if [[ $_burette_rest == *:* ]] && _burette_is_count "${_burette_rest%%:*}"; then _burette_epoch=$((10#${_burette_rest%%:*})) _burette_rest=${_burette_rest#*:}; fi
    printf -v _burette_key '%016d ' "$_burette_epoch"
    while [[ $_burette_rest ]]; do
        _burette_token=${_burette_rest:0:1}
        case $_burette_token in
            [0-9])
                _burette_token=${_burette_rest%%[!0-9]*}
                _burette_rest=${_burette_rest:${#_burette_token}} _burette_token=${_burette_token#"${_burette_token%%[!0]*}"}
                # Zeros count only if another number follows them.
                printf -v _burette_zeros '%s5%04d%s ' "$_burette_zeros" "${#_burette_token}" "$_burette_token"
                [[ ! $_burette_token ]] || _burette_key+=$_burette_zeros _burette_zeros=''
                continue
                ;;
            [a-zA-Z]) _burette_token=${_burette_rest%%[!a-zA-Z]*} _burette_key+="3$_burette_token " _burette_zeros='' ;;
            '~') _burette_key+='1 ' _burette_zeros='' ;;
            [+^]) _burette_key+='4 ' _burette_zeros='' ;;
        esac
        _burette_rest=${_burette_rest:${#_burette_token}}
    done
    _burette_key+=2
}
