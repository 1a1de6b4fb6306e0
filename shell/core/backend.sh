# Calls into the Node backend.

# Node does not start under some settings that system tests make, so it is found now and given only this environment.
_burette_find_program node "$_burette_path" || _burette_find_program nodejs "$_burette_path" || true
_burette_node=${BURETTE_NODE-$_burette_found}
_burette_node_environment=("PATH=$_burette_path" OPENSSL_CONF=/dev/null)
for _burette_part in HOME LD_LIBRARY_PATH BURETTE_XSLT; do
    [[ ! ${!_burette_part-} ]] || _burette_node_environment+=("$_burette_part=${!_burette_part}")
done

# What _burette_backend returns when the backend did not get to answer. _burette_backend_trouble then says why.
_burette_no_backend=125

# Runs the action $2 of the backend's topic $1 in the journal's directory, and returns its status. Its messages are logged, and the values
# that it gives are left in the array _burette_values. If _burette_feed names a function, that writes its input.
_burette_backend() {
    local _status=0 _reply='' _program=$_burette_home/../dist/backend/main.cjs
    _burette_values=()
    if [[ ! -x $_burette_node ]]; then
        _burette_backend_trouble="Node.js was not found"
        return "$_burette_no_backend"
    elif [[ ! -f $_program ]]; then
        _burette_backend_trouble="the backend is not built (run npm install)"
        return "$_burette_no_backend"
    fi
    # The reply comes on a descriptor of its own, which a daemon that the backend starts does not inherit.
    { _reply=$(_burette_exec_backend "$@" 3>&1 >&4 4>&-); } 4>&1 || _status=$?
    [[ ! $_reply ]] || _burette_read_reply
    # The backend adds 64 to its failures, which sets them apart from the ways in which Node itself dies.
    if ((_status == 0)); then
        return 0
    elif ((_status > 64 && _status < _burette_no_backend)); then
        return "$((_status - 64))"
    fi
    _burette_backend_trouble="Node.js could not run (status $_status)"
    return "$_burette_no_backend"
}

_burette_exec_backend() {
    local _arguments=() _argument
    [[ ! ${_burette_feed-} ]] || exec < <("$_burette_feed" 3>&-)
    for _argument; do
        [[ $_argument != *[%]* && $_argument != *[![:ascii:]]* ]] || _burette_encode_argument
        _arguments+=("$_argument")
    done
    # Node would resolve the `..` by spelling, and the library is often reached through a link.
    builtin cd -P -- "${_program%/*}" || exit
    _program=$PWD/main.cjs
    builtin cd -- "${_burette_dir:-/}" || exit
    { ulimit -v unlimited || ulimit -S -v hard; } 2>/dev/null
    PATH=$_burette_path exec env -i "${_burette_node_environment[@]}" "$_burette_node" "$_program" "${_arguments[@]}"
}

# Node would spoil bytes that are not UTF-8, so an argument that may have some travels with every byte as %XX.
_burette_encode_argument() {
    local LC_ALL=C _bytes=$_argument _at _code
    _argument=
    for ((_at = 0; _at < ${#_bytes}; _at++)); do
        printf -v _code %d "'${_bytes:_at:1}"
        printf -v _code %%%02X "$((_code & 255))"
        _argument+=$_code
    done
}

# Each line of _reply is a kind, a tab, and a text that is escaped as in the record log.
_burette_read_reply() {
    local _lines _line
    mapfile -t _lines <<<"$_reply"
    for _line in "${_lines[@]}"; do
        _burette_unescape "${_line#*$'\t'}"
        case ${_line%%$'\t'*} in
            value) _burette_values+=("$_burette_text") ;;
            info) _burette_info "$_burette_text" ;;
            warning) _burette_warn "$_burette_text" ;;
            *) _burette_error "$_burette_text" ;;
        esac
    done
}

# As _burette_backend with the arguments after $1, for the public function $1 that cannot do without it.
_burette_need_backend() {
    local _status=0
    _burette_backend "${@:2}" || _status=$?
    ((_status != _burette_no_backend)) || _burette_error "$1 needs the backend, but $_burette_backend_trouble"
    return "$_status"
}
