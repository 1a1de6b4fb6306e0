# The facts about the test and the machine that open a journal.

# _burette_add_header ELEMENT LABEL VALUE
#
# Records VALUE as ELEMENT, and adds it to _protocol if it has a LABEL.
_burette_add_header() {
    [[ $3 ]] || return 0
    _burette_record header "$1" "$3"
    [[ ! $2 ]] || printf -v _protocol '%s    %-14s: %s\n' "$_protocol" "$2" "$3"
}

# Sets _burette_name. The core runs without Node, so this reads only the one-line form that tmt writes.
_burette_find_name() {
    local _line
    _burette_name=${TEST-}
    if [[ ! $_burette_name && -r $_burette_dir/metadata.yaml ]]; then
        while IFS=$' \t\r' read -r _line; do
            _line=${_line#*:}
            _line=${_line#"${_line%%[![:blank:]]*}"}
            case $_line in
                \'*) _line=${_line:1} _line=${_line%\'*} _burette_name=${_line//\'\'/\'} ;;
                \"*) _line=${_line:1} _burette_name=${_line%\"*} ;;
                *) _burette_name=${_line%% #*} ;;
            esac
        done <<<"$(_burette_tool grep -a -m 1 -E $'^(\xef\xbb\xbf)?name *:' -- "$_burette_dir/metadata.yaml" || true)"
    fi
    _burette_name=${_burette_name:-unknown}
}

# A process that joins a journal keeps the name that it was started with, unless it has its own.
_burette_load_name() {
    _burette_slurp _burette_name "$_burette_state/name" || true
    [[ $_burette_name && ! ${TEST-} ]] || _burette_find_name
}

_burette_add_package_header() {
    local _package=${TESTPACKAGE-} _path=${TEST-} _names _name
    _path=${_path#/}
    if [[ ! $_package && $_path == */* ]]; then
        _package=${_path#*/} _package=${_package%%/*}
    fi
    _package=${_package:-${PACKAGE:-${PACKAGES[*]-}}}
    _burette_add_header package Package "${_package:-unknown}"
    [[ $_package ]] || return 0
    _burette_split _names "$_package"
    for _name in "${_names[@]}"; do
        if _burette_query_package "$_name"; then
            for _package in "${_burette_packages[@]}"; do _burette_add_header pkgdetails Installed "$_package"; done
        else
            _burette_add_header pkgnotinstalled '' "$_name"
        fi
    done
}

_burette_add_hardware_header() {
    local _lines=() _line _model='' _count=0 _size _unit
    [[ ! -r /proc/cpuinfo ]] || mapfile -t _lines </proc/cpuinfo
    for _line in "${_lines[@]}"; do
        case $_line in
            processor*) _count=$((_count + 1)) ;;
            'model name'* | cpu$'\t'*) _model=${_line#*: } ;;
        esac
    done
    ((_count == 0)) || _burette_add_header hw_cpu CPUs "$_count x ${_model:-unknown}"
    if [[ -r /proc/meminfo ]] && IFS=' ' read -r _line _size _unit </proc/meminfo; then
        _burette_add_header hw_ram 'RAM size' "$((_size / 1024)) MB"
    fi
    # Only the root file system: asking all of them hangs on a dead NFS mount.
    if _size=${BURETTE_MACHINE_DISK-} && _burette_is_count "$_size" || _size=$(PATH=$_burette_path exec -c stat -f -c '%b * %S' / 2>/dev/null); then
        _size=$((_size / 10737418))
        printf -v _size '%d.%02d GB' "$((_size / 100))" "$((_size % 100))"
        _burette_add_header hw_hdd 'HDD size' "$_size"
    fi
}

# The harness passes BURETTE_MACHINE_ARCH and BURETTE_MACHINE_DISK, as each would cost every test a process.
_burette_write_header() {
    # Patterns match several times faster in the C locale.
    local LC_ALL=C IFS=' ' _protocol='' _purpose='' _release=''
    printf %s "$_burette_name" >|"$_burette_state/name" || _burette_lose "$_burette_state/name"
    _burette_add_header test_id 'Test run ID' "${TESTID-}"
    _burette_add_package_header
    # _burette_stamp_header fills the blanks in place.
    printf -v _protocol '%s    Test started  : %(%F %T %Z)T\n    Test finished : %30s\n    Test duration : %20s\n' \
        "$_protocol" "$_burette_started" '' ''
    _burette_add_header testname 'Test name' "$_burette_name"
    _burette_os_release PRETTY_NAME _release || true
    _burette_add_header release Distro "$_release"
    _burette_add_header hostname Hostname "${HOSTNAME:-unknown}"
    _burette_add_header arch Architecture "${BURETTE_MACHINE_ARCH:-$(PATH=$_burette_path exec -c uname -m)}"
    _burette_add_hardware_header
    if [[ -f PURPOSE ]]; then
        _burette_slurp _purpose PURPOSE || true
    elif [[ -f $_burette_test_dir/PURPOSE ]]; then
        _burette_slurp _purpose "$_burette_test_dir/PURPOSE" || true
    fi
    _burette_add_header purpose '' "$_purpose"
    {
        printf '\n%s\n::   TEST PROTOCOL\n%s\n\n%s' "$_burette_banner" "$_burette_banner" "$_protocol" &&
            if [[ $_purpose ]]; then
                printf '\n%s\n::   Test description\n%s\n\n%s\n' "$_burette_banner" "$_burette_banner" "${_purpose%$'\n'}"
            fi
    } >>"$_burette_dir/journal.txt" || _burette_lose "$_burette_dir/journal.txt"
}

# Writes the present time into the header of journal.txt, as its end.
_burette_stamp_header() {
    local LC_ALL=C _head='' _label=$'\n    Test finished : ' _time
    [[ -r $_burette_dir/journal.txt ]] || return 0
    read -r -N 16384 _head <"$_burette_dir/journal.txt" || true
    [[ $_head == *"$_label"* ]] || return 0
    _burette_clock
    printf -v _time '%(%F %T %Z)T' -1
    printf '%s%-30.30s\n    Test duration : %-20.20s' "${_head%%"$_label"*}$_label" "$_time" \
        "$((_burette_now / 1000000 - _burette_started)) seconds" 1<>"$_burette_dir/journal.txt" || true
}
