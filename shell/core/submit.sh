# Reporting to a harness

# rlFileSubmit [-s SEPARATOR] FILE [NAME]
#
# Submits a copy of FILE through `$BEAKERLIB_COMMAND_SUBMIT_LOG -l COPY`, or keeps it in the journal's directory if that
# is not set. The copy is called NAME, or else after FILE's path with SEPARATOR (by default `-`) for each slash:
# /etc/passwd becomes etc-passwd. Returns 0 on success, 255 if FILE is missing, and else non-zero.
rlFileSubmit() {
    local -A _burette_opt
    local -a _burette_args
    _burette_parse_options rlFileSubmit 's=' "$@" || return 1
    local _burette_source=${_burette_args[0]-} _burette_alias=${_burette_args[1]-} _burette_separator=${_burette_opt[s]--}
    if [[ ! -f $_burette_source ]]; then
        _burette_error "rlFileSubmit: there is no file '$_burette_source'"
        return 255
    fi
    if [[ ! $_burette_alias ]]; then
        _burette_alias=$_burette_source
        [[ $_burette_alias != ./* && $_burette_alias != ../* ]] || _burette_alias=$(_burette_tool realpath -s -- "$_burette_alias")
    fi
    _burette_alias=${_burette_alias#"${_burette_alias%%[!/]*}"}
    _burette_alias=${_burette_alias//\//"$_burette_separator"}
    _burette_submit rlFileSubmit "${_burette_alias//\//-}" _burette_copy_for_submit "$_burette_source"
}

# rlBundleLogs NAME FILE...
#
# Packs the files and directories into NAME.tar.gz, and submits that as rlFileSubmit does. Returns 0 on success. A FILE
# that is missing gives an error and status 1, and the others are still submitted.
rlBundleLogs() {
    local _burette_files=() _burette_each _burette_missing=0 _burette_bundle=${1-}
    if (($# < 2)); then
        _burette_error "rlBundleLogs: needs a name and at least one file"
        return 1
    fi
    for _burette_each in "${@:2}"; do
        if [[ -r $_burette_each ]]; then
            _burette_files+=("$_burette_each")
        else
            _burette_error "rlBundleLogs: cannot read '$_burette_each'"
            _burette_missing=1
        fi
    done
    ((${#_burette_files[@]})) || return 1
    _burette_bundle=${_burette_bundle#/}
    _burette_submit rlBundleLogs "${_burette_bundle//\//-}.tar.gz" _burette_pack_for_submit "${_burette_files[@]}" &&
        return "$_burette_missing"
}

_burette_copy_for_submit() {
    _burette_tool cp -T -- "$2" "$1"
}

_burette_pack_for_submit() {
    local _status=0
    # With -P tar keeps quiet about leading slashes, and the transform takes them off instead.
    _burette_tool tar -czhPf "$1" --force-local --transform 's,^\(\.\./\|/\)*,,' -- "${@:2}" || _status=$?
    # 1 means that a file changed while it was read, as logs do.
    ((_status <= 1))
}

# _burette_submit FUNCTION NAME MAKER ARGUMENT...
#
# Has `MAKER PATH ARGUMENT...` write a file called NAME, and hands that to the harness or keeps it.
_burette_submit() {
    local _burette_stage _burette_outcome=1
    _burette_require_journal
    if _burette_stage=$(_burette_tool mktemp -d "$_burette_state/submit.XXXXXX") && "$3" "$_burette_stage/$2" "${@:4}"; then
        _burette_outcome=0
        if [[ ${BEAKERLIB_COMMAND_SUBMIT_LOG-} ]]; then
            _burette_call_harness "$BEAKERLIB_COMMAND_SUBMIT_LOG" -l "$_burette_stage/$2" || _burette_outcome=$?
            ((_burette_outcome)) || _burette_note LOG "Submitted $2"
        else
            _burette_keep_file "$_burette_stage/$2" || _burette_outcome=1
        fi
    fi
    [[ ! $_burette_stage ]] || _burette_tool rm -rf -- "$_burette_stage" || true
    ((_burette_outcome == 0)) || _burette_error "$1: could not submit $2"
    return "$_burette_outcome"
}

# Moves the file $1 into the journal's directory, under a numbered name if its own is taken or is one of ours.
_burette_keep_file() {
    local _name=${1##*/} _number=1
    while [[ -e $_burette_dir/$_name || -L $_burette_dir/$_name || $_name == @(journal.xml|journal.meta|metadata.yaml|backup*|cleanup.sh|output.txt|metrics.json|elsewhere.records) ]]; do
        _number=$((_number + 1))
        _name=$_number-${1##*/}
    done
    _burette_tool mv -T -- "$1" "$_burette_dir/$_name" || return 1
    _burette_record file "$_name"
    _burette_note LOG "Kept $_burette_dir/$_name"
}
