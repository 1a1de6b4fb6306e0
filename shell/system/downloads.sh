# Getting packages

: "${BEAKERLIB_RPM_DOWNLOAD_METHODS:=direct yum}"
_burette_koji=https://kojipkgs.fedoraproject.org/packages
declare -p BEAKERLIB_rpm_fetch_base_url &>/dev/null || BEAKERLIB_rpm_fetch_base_url=("$_burette_koji")

# rlRpmDownload [--quiet] [--source] NAME [VERSION RELEASE [ARCH]]
#
# Downloads a package into the current directory, and prints the file's name. NAME alone is NAME-VERSION-RELEASE.ARCH, and
# with `--source` there is no ARCH. Returns 0 on success, else 1.
#
# `$BEAKERLIB_RPM_DOWNLOAD_METHODS` lists the ways to try, by default `direct yum`. `direct` fetches
# `BASE/SOURCE-NAME/VERSION/RELEASE/ARCH/FILE` for each BASE in the array `BEAKERLIB_rpm_fetch_base_url`, by default
# Fedora's Koji. `yum` uses the configured repositories, through dnf, yumdownloader or apt.
rlRpmDownload() {
    local -A _burette_opt
    local -a _burette_args
    _burette_parse_options rlRpmDownload 'quiet source' "$@" && _burette_name_package rlRpmDownload &&
        _burette_download rlRpmDownload . && printf '%s\n' "$_burette_text"
}

# rlRpmInstall [--quiet] NAME [VERSION RELEASE ARCH]
#
# Downloads a package as rlRpmDownload does and installs it, even over a newer one. Returns 0 if it is then installed,
# else 1.
rlRpmInstall() {
    local -A _burette_opt
    local -a _burette_args
    local _folder
    _burette_parse_options rlRpmInstall quiet "$@" && _burette_name_package rlRpmInstall || return 1
    _burette_query_package "${_burette_args[@]}" && return 0
    _folder=$(_burette_tool mktemp -d) || return 1
    if _burette_download rlRpmInstall "$_folder"; then
        _burette_chatter _burette_packager install "$_folder/$_burette_text" || true
        _burette_query_package "${_burette_args[@]}" || _burette_error "rlRpmInstall: could not install ${_burette_args[0]}"
    fi
    _burette_tool rm -rf -- "$_folder"
    ((${#_burette_packages[@]}))
}

# rlFetchSrcForInstalled [--quiet] PACKAGE
#
# Downloads the source of an installed package as rlRpmDownload does, and prints the file's name. Returns 0 on success,
# else 1.
rlFetchSrcForInstalled() {
    local -A _burette_opt
    local -a _burette_args
    _burette_parse_options rlFetchSrcForInstalled quiet "$@" || return 1
    if [[ ! ${_burette_args[0]-} ]] || ! _burette_ask_packager source_of "${_burette_args[0]}" || ((${#_burette_rows[@]} == 0)); then
        _burette_error "rlFetchSrcForInstalled: '${_burette_args[0]-}' is not an installed package"
        return 1
    fi
    _burette_split _burette_args "${_burette_rows[0]} src"
    _burette_download rlFetchSrcForInstalled . && printf '%s\n' "$_burette_text"
}

# Brings _burette_args to the form NAME VERSION RELEASE ARCH, for the function $1.
_burette_name_package() {
    local _full=${_burette_args[0]-} _arch=src _rest
    _burette_choose_manager || return 1
    if ((${#_burette_args[@]} == 1)) && [[ $_full == ?*-?*-?* ]]; then
        _full=${_full%.rpm}
        if [[ ${_burette_opt[source]-} ]]; then _full=${_full%.src}; else _arch=${_full##*.} _full=${_full%.*}; fi
        _rest=${_full%-*}
        _burette_args=("${_rest%-*}" "${_rest##*-}" "${_full##*-}" "$_arch")
    elif [[ ${_burette_opt[source]-} ]] && ((${#_burette_args[@]} >= 3)); then
        _burette_args[3]=src
    fi
    # A native Debian package has no release.
    if ((${#_burette_args[@]} == 4)) && [[ ${_burette_args[0]} && ${_burette_args[1]} && ${_burette_args[3]} ]]; then
        _burette_args[2]=${_burette_args[2]:--}
        [[ ${_burette_args[*]} == */* ]] || return 0
    fi
    _burette_error "$1: needs a package's name, version, release and architecture"
    return 1
}

# Runs a command with its output on stderr, or under --quiet, nowhere.
_burette_chatter() {
    if [[ ${_burette_opt[quiet]-} ]]; then "$@" &>/dev/null </dev/null; else "$@" >&2 </dev/null; fi
}

# Downloads the package in _burette_args to the directory $2, for the function $1. Sets _burette_text to the file's name.
# It arrives in a directory of its own, so that a broken download leaves nothing behind.
_burette_download() {
    local _methods _method _file _stage _status=1
    _burette_packager file_name "${_burette_args[@]}"
    _file=$_burette_text
    _burette_split _methods "${BEAKERLIB_RPM_DOWNLOAD_METHODS-direct yum}"
    for _method in "${_methods[@]}"; do
        _stage=$(_burette_tool mktemp -d "$2/.download.XXXXXX") || break
        if (builtin cd -- "$_stage" && set +f && _burette_chatter _burette_download_by "$_method" && [[ -s $_file ]] && _burette_tool mv -f -- ./* ..); then
            _status=0
        fi
        _burette_tool rm -rf -- "$_stage"
        ((_status)) || break
    done
    ((_status == 0)) || _burette_error "$1: could not download $_file by any of the methods '${BEAKERLIB_RPM_DOWNLOAD_METHODS-}'"
    _burette_text=$_file
    return "$_status"
}

_burette_download_by() {
    case $1 in
        direct) _burette_download_directly "${_burette_args[@]}" ;;
        yum | dnf | apt) _burette_packager download "${_burette_args[@]}" ;;
        *) return 1 ;;
    esac
}

# The name of the source is known only for an installed package. Otherwise it is usually the name, or the start of it.
_burette_download_directly() {
    local _base _source _sources=() _name=$1
    if _burette_ask_packager source_of "$1" && ((${#_burette_rows[@]})) && [[ $4 != src ]]; then _sources=("${_burette_rows[0]%% *}"); fi
    while _sources+=("$_name") && [[ $_name == *-* && $4 != src ]]; do _name=${_name%-*}; done
    _burette_packager arch "$4"
    set -- "$1" "${2#*:}" "$3" "$_burette_text"
    for _base in "${BEAKERLIB_rpm_fetch_base_url[@]}"; do
        # Koji has no Debian packages, and a Debian source is several files.
        [[ $_burette_manager == rpm || ($_base != "$_burette_koji" && $4 != src) ]] || continue
        for _source in "${_sources[@]}"; do
            _burette_fetch "${_base%/}/$_source/$2/$3/$4/$_file" "$_file" && _burette_is_package "$_file" && return 0
        done
    done
    return 1
}

# A proxy's error page may come with status 200.
_burette_is_package() {
    local LC_ALL=C _magic=
    IFS= read -r -N 4 _magic <"$1" && [[ $_magic == $'\xed\xab\xee\xdb' || $_magic == '!<ar' ]]
}

# _burette_fetch URL FILE
_burette_fetch() {
    if _burette_has_program curl; then
        _burette_system curl -fsSLg --connect-timeout 20 --speed-limit 1 --speed-time 60 -o "$2" --url "$1"
    else
        _burette_system wget -nv --tries 2 --timeout 60 -O "$2" -- "$1"
    fi
}
