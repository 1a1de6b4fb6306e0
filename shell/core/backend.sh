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

# Runs the backend action $1 in the journal's directory, and returns its status.
_burette_backend() {
    local _status=0 _program=$_burette_home/../dist/backend.cjs
    if [[ ! -x $_burette_node ]]; then
        _burette_backend_trouble="Node.js was not found"
        return "$_burette_no_backend"
    elif [[ ! -f $_program ]]; then
        _burette_backend_trouble="the backend is not built (run npm install)"
        return "$_burette_no_backend"
    fi
    (
        # Node would resolve the `..` by spelling, and the library is often reached through a link.
        builtin cd -P -- "${_program%/*}" || exit
        _program=$PWD/backend.cjs
        builtin cd -- "${_burette_dir:-/}" || exit
        { ulimit -v unlimited || ulimit -S -v hard; } 2>/dev/null
        PATH=$_burette_path exec env -i "${_burette_node_environment[@]}" "$_burette_node" "$_program" "$@"
    ) || _status=$?
    # The backend adds 64 to its failures, which sets them apart from the ways in which Node itself dies.
    if ((_status == 0)); then
        return 0
    elif ((_status > 64 && _status < _burette_no_backend)); then
        return "$((_status - 64))"
    fi
    _burette_backend_trouble="Node.js could not run (status $_status)"
    return "$_burette_no_backend"
}

# As _burette_backend with the arguments after $1, for the public function $1 that cannot do without it.
_burette_need_backend() {
    local _status=0
    _burette_backend "${@:2}" || _status=$?
    ((_status != _burette_no_backend)) || _burette_error "$1 needs the backend, but $_burette_backend_trouble"
    return "$_status"
}
