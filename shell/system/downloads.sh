# Getting packages

_burette_offer BEAKERLIB_RPM_DOWNLOAD_METHODS "${BEAKERLIB_RPM_DOWNLOAD_METHODS:-direct yum}"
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
    _burette_parse_options rlRpmDownload 'quiet source' "$@" || true
    _burette_name_package rlRpmDownload &&
        _burette_download rlRpmDownload . && printf '%s\n' "$_burette_reply"
}

# rlRpmInstall [--quiet] NAME [VERSION RELEASE ARCH]
#
# Downloads a package as rlRpmDownload does and installs it, even over a newer one. Returns 0 if it is then installed,
# else 1.
rlRpmInstall() {
    local -A _burette_opt
    local -a _burette_args
    local _burette_folder
    _burette_parse_options rlRpmInstall quiet "$@" || true
    _burette_name_package rlRpmInstall || return 1
    _burette_query_package "${_burette_args[@]}" && return 0
    _burette_folder=$(_burette_tool mktemp -d) || return 1
    if _burette_download rlRpmInstall "$_burette_folder"; then
        _burette_chatter _burette_packager install "$_burette_folder/$_burette_reply" || true
        _burette_query_package "${_burette_args[@]}" || _burette_error "rlRpmInstall: could not install ${_burette_args[0]}"
    fi
    _burette_tool rm -rf -- "$_burette_folder"
    ((${#_burette_installed_packages[@]}))
}

# rlFetchSrcForInstalled [--quiet] PACKAGE
#
# Downloads the source of an installed package as rlRpmDownload does, and prints the file's name. Returns 0 on success,
# else 1.
rlFetchSrcForInstalled() {
    local -A _burette_opt
    local -a _burette_args
    _burette_parse_options rlFetchSrcForInstalled quiet "$@" || true
    if [[ ! ${_burette_args[0]-} ]] || ! _burette_ask_packager source_of "${_burette_args[0]}" || ((${#_burette_packager_rows[@]} == 0)); then
        _burette_error "rlFetchSrcForInstalled: '${_burette_args[0]-}' is not an installed package"
        return 1
    fi
    _burette_split _burette_args "${_burette_packager_rows[0]} src"
    _burette_download rlFetchSrcForInstalled . && printf '%s\n' "$_burette_reply"
}

# Brings _burette_args to the form NAME VERSION RELEASE ARCH, for the function $1.
_burette_name_package() {
    local _burette_full="${_burette_args[0]-}" _burette_arch=src _burette_rest
    _burette_choose_manager || return 1
    _burette_drop_surplus "$1" 4
    if ((${#_burette_args[@]} == 1)) && [[ $_burette_full == ?*-?*-?* ]]; then
        _burette_full=${_burette_full%.rpm}
        if [[ ${_burette_opt[source]-} ]]; then _burette_full=${_burette_full%.src}; else _burette_arch=${_burette_full##*.} _burette_full=${_burette_full%.*}; fi
        _burette_rest=${_burette_full%-*}
        _burette_args=("${_burette_rest%-*}" "${_burette_rest##*-}" "${_burette_full##*-}" "$_burette_arch")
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

# Downloads the package in _burette_args to the directory $2, for the function $1. Sets _burette_reply to the file's name.
# It arrives in a directory of its own, so that a broken download leaves nothing behind.
_burette_download() {
    local _burette_methods _burette_method _burette_file _burette_stage _burette_status=1
    _burette_packager file_name "${_burette_args[@]}"
    _burette_file=$_burette_reply
    _burette_split _burette_methods "${BEAKERLIB_RPM_DOWNLOAD_METHODS-direct yum}"
    for _burette_method in "${_burette_methods[@]}"; do
        _burette_stage=$(_burette_tool mktemp -d "$2/.download.XXXXXX") || break
        if (_burette_enter "$_burette_stage" && set +f && _burette_chatter _burette_download_by "$_burette_method" && [[ -s $_burette_file ]] && _burette_tool mv -f -- ./* ..); then
            _burette_status=0
        fi
        _burette_tool rm -rf -- "$_burette_stage"
        ((_burette_status)) || break
    done
    ((_burette_status == 0)) || _burette_error "$1: could not download $_burette_file by any of the methods '${BEAKERLIB_RPM_DOWNLOAD_METHODS-}'"
    _burette_reply=$_burette_file
    return "$_burette_status"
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
    local _burette_base _burette_source _burette_sources _burette_name="$1"
    _burette_sources=()
    if _burette_ask_packager source_of "$1" && ((${#_burette_packager_rows[@]})) && [[ $4 != src ]]; then _burette_sources=("${_burette_packager_rows[0]%% *}"); fi
    while _burette_sources+=("$_burette_name") && [[ $_burette_name == *-* && $4 != src ]]; do _burette_name=${_burette_name%-*}; done
    _burette_packager arch "$4"
    set -- "$1" "${2#*:}" "$3" "$_burette_reply"
    for _burette_base in "${BEAKERLIB_rpm_fetch_base_url[@]}"; do
        # Koji has no Debian packages, and a Debian source is several files.
        [[ $_burette_manager == rpm || ($_burette_base != "$_burette_koji" && $4 != src) ]] || continue
        for _burette_source in "${_burette_sources[@]}"; do
            _burette_fetch "${_burette_base%/}/$_burette_source/$2/$3/$4/$_burette_file" "$_burette_file" && _burette_is_package "$_burette_file" && return 0
        done
    done
    return 1
}

# A proxy's error page may come with status 200.
_burette_is_package() {
    local _burette_magic
    _burette_magic=$(_burette_become_tool od -An -N 4 -tx1 -- "$1") || return 1
    # That of an rpm, or of the ar archive that a deb is.
    [[ $_burette_magic == ' ed ab ee db' || $_burette_magic == ' 21 3c 61 72' ]]
}

# _burette_fetch URL FILE
_burette_fetch() {
    if _burette_has_program curl; then
        _burette_system curl -fsSLg --connect-timeout 20 --speed-limit 1 --speed-time 60 -o "$2" --url "$1"
    else
        _burette_system wget -nv --tries 2 --timeout 60 -O "$2" -- "$1"
    fi
}
