# Chooses between rpm and dpkg. Each has a file beside this one with the same functions, which is read on first use:
#
#   installed LABEL    prints "NAME EPOCH VERSION RELEASE ARCH" for each installed package; fails if it cannot tell
#   providers WHAT     prints "PACKAGE [VERSION]" for each installed package that provides WHAT
#   owners FILE        prints the name of each package that owns FILE
#   source_of NAME     prints "NAME VERSION RELEASE" of the source of an installed package
#   arch ARCH          sets _burette_reply to the manager's own name for ARCH
#   file_name PACKAGE  sets _burette_reply to the name of the package's file
#   download PACKAGE   fetches the package from the configured repositories into the current directory
#   install FILE       installs a package file
#   add REQUIREMENT... installs whatever meets them, from the configured repositories
#
# LABEL is NAME[-VERSION[-RELEASE]][.ARCH], as `rpm -q` takes it.
# PACKAGE is four arguments: NAME VERSION RELEASE ARCH. ARCH is src for a source package, and RELEASE is - if there is none.

# Sets _burette_manager. A Debian machine may have rpm installed and a Fedora one dpkg, so a filled database decides.
_burette_choose_manager() {
    case ${BURETTE_PACKAGE_MANAGER-} in
        rpm | dpkg) _burette_manager=$BURETTE_PACKAGE_MANAGER ;;
        '') if [[ -s /var/lib/dpkg/status && -e /etc/debian_version ]]; then _burette_manager=dpkg; else _burette_manager=rpm; fi ;;
        *)
            _burette_error "BURETTE_PACKAGE_MANAGER must be rpm or dpkg, not '$BURETTE_PACKAGE_MANAGER'"
            return 1
            ;;
    esac
    declare -F "_burette_${_burette_manager}_installed" >/dev/null || _burette_load "system/$_burette_manager"
}

# Calls the manager's function $1.
_burette_packager() {
    _burette_choose_manager && "_burette_${_burette_manager}_$1" "${@:2}"
}

# As _burette_packager, with the lines that it prints left in the array _burette_packager_rows.
_burette_ask_packager() {
    local _burette_text
    _burette_packager_rows=()
    _burette_choose_manager && _burette_text=$(_burette_packager "$@") || return 1
    [[ ! $_burette_text ]] || mapfile -t _burette_packager_rows <<<"$_burette_text"
}

# _burette_query_package NAME [VERSION [RELEASE [ARCH]]]
#
# Sets the array _burette_installed_packages to the full names of the installed packages that match. Returns 1 if there is none,
# and 2 if the package manager could not tell.
_burette_query_package() {
    local _burette_row _burette_name _burette_epoch _burette_version _burette_release _burette_arch
    _burette_installed_packages=()
    _burette_ask_packager installed "$1" || return 2
    _burette_packager arch "${4-}"
    for _burette_row in "${_burette_packager_rows[@]}"; do
        _burette_read_words _burette_name _burette_epoch _burette_version _burette_release _burette_arch <<<"$_burette_row"
        [[ $_burette_release != - ]] || _burette_release=
        [[ ! ${2-} || $2 == "$_burette_version" || $2 == "$_burette_epoch:$_burette_version" || $2 == @("$_burette_epoch:"|)"$_burette_version-$_burette_release" ]] || continue
        [[ ! ${3-} || $3 == "$_burette_release" || $3 == "$_burette_release.$_burette_arch" || ($3 == - && ! $_burette_release) ]] || continue
        [[ ! ${4-} || $_burette_reply == "$_burette_arch" ]] || continue
        _burette_installed_packages+=("$_burette_name-$_burette_version${_burette_release:+-$_burette_release}.$_burette_arch")
    done
    ((${#_burette_installed_packages[@]}))
}

# _burette_query_words WORD...
#
# As _burette_query_package, with the arguments as BeakerLib reads them: split again at blanks, and joined to one label.
# That is left in _burette_label.
_burette_query_words() {
    local _burette_words _burette_status=0
    _burette_join _burette_label "$@"
    _burette_split _burette_words "$_burette_label"
    _burette_label=${_burette_words[0]-}${_burette_words[1]:+-${_burette_words[1]}}${_burette_words[2]:+-${_burette_words[2]}}
    _burette_label+=${_burette_words[3]:+.${_burette_words[3]}}
    _burette_query_package "$_burette_label" || _burette_status=$?
    # An empty version before an architecture makes a label that no package has, which must not prove an absence.
    if ((_burette_status == 1)) && [[ ${1-} && (! ${2-} || ! ${3-}) && ${3-}${4-} ]]; then
        _burette_query_package "$@" && return 0
    fi
    return "$_burette_status"
}
