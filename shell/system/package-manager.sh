# Chooses between rpm and dpkg, and asks the chosen one what is installed.

# Sets _burette_manager. A Debian machine may have rpm installed and a Fedora one dpkg, so a filled database decides.
_burette_choose_manager() {
    case ${BURETTE_PACKAGE_MANAGER-} in
        rpm | dpkg) _burette_manager=$BURETTE_PACKAGE_MANAGER ;;
        *) if [[ -s /var/lib/dpkg/status && -e /etc/debian_version ]]; then _burette_manager=dpkg; else _burette_manager=rpm; fi ;;
    esac
}

# Sets the array _burette_packages to the NAME-VERSION-RELEASE.ARCH of each installed package named $1.
# Returns 1 if there is none.
_burette_query_package() {
    local _found
    _burette_packages=()
    _burette_choose_manager
    if [[ $_burette_manager == rpm ]]; then
        _found=$(_burette_tool rpm -q --qf '%{NAME}-%{VERSION}-%{RELEASE}.%{ARCH}\n' -- "$1" 2>/dev/null) || return 1
    else
        # shellcheck disable=SC2016
        _found=$(_burette_tool dpkg-query -W -f '${db:Status-Status} ${Package}-${Version}.${Architecture}\n' -- "$1" 2>/dev/null |
            _burette_tool sed -n 's/^installed //p') || return 1
    fi
    [[ $_found ]] && mapfile -t _burette_packages <<<"$_found"
}

# rljRpmLog PACKAGE
#
# Adds the installed versions of PACKAGE, or the fact that it is missing, to the journal's header. Returns 0.
rljRpmLog() {
    local _package
    _burette_attach || return 0
    if _burette_query_package "${1-}"; then
        for _package in "${_burette_packages[@]}"; do _burette_record header pkgdetails "$_package"; done
    else
        _burette_record header pkgnotinstalled "${1-}"
    fi
}
