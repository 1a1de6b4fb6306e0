# BeakerLib's private names that outside libraries call, wrap or look for. docs/extending.md lists them.
# The variables among them are kept by core/tally.sh and core/directory.sh.

# __INTERNAL_LogAndJournalFail MESSAGE [DETAIL [COMMAND]]
__INTERNAL_LogAndJournalFail() {
    rljAddTest "${1-}${2:+ $2}" FAIL "${3-}"
}

# __INTERNAL_LogAndJournalPass MESSAGE [DETAIL [COMMAND]]
__INTERNAL_LogAndJournalPass() {
    rljAddTest "${1-}${2:+ $2}" PASS "${3-}"
}

# __INTERNAL_ConditionalAssert MESSAGE STATUS [DETAIL [COMMAND]]
__INTERNAL_ConditionalAssert() {
    _burette_conclude "${2-}" "${1-}" "${3-}" "${4-}"
}

# __INTERNAL_LogText TEXT [LABEL]
__INTERNAL_LogText() {
    _burette_attach || true
    _burette_format "${2:-LOG}" "${1-}"
    _burette_write "${2:-LOG}"
}

# __INTERNAL_PrintText TEXT [LABEL]
__INTERNAL_PrintText() {
    _burette_format "${2:-LOG}" "${1-}"
    _burette_show "${2:-LOG}"
}

# __INTERNAL_WriteToMetafile [ELEMENT] [--ATTRIBUTE VALUE]... [-- TEXT]
#
# Elements that the journal knows go through their own functions, so that a failed `test` counts. Others become messages.
__INTERNAL_WriteToMetafile() {
    local _element='' _text='' _summary=''
    local -A _attribute=()
    if [[ ${1---} != --* ]]; then
        _element=$1
        shift
    fi
    while (($#)); do
        if [[ $1 == -- ]]; then
            _text=${2-}
            break
        fi
        _attribute[$1]=${2-} _summary+=" ${1#--}=${2-}"
        shift "$(($# > 1 ? 2 : 1))"
    done
    case $_element in
        '') ;;
        test) rljAddTest "${_attribute[--message]-}" "$_text" "${_attribute[--command]-}" ;;
        message) rljAddMessage "$_text" "${_attribute[--severity]-}" ;;
        metric) rljAddMetric "${_attribute[--type]-}" "${_attribute[--name]-}" "${_attribute[--value]-$_text}" "${_attribute[--tolerance]-}" ;;
        *) rljAddMessage "$_element$_summary${_text:+: $_text}" LOG ;;
    esac
}
