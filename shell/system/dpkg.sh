# dpkg and apt, behind the functions that package-manager.sh lists.
# shellcheck disable=SC2016 # ${Field} is dpkg-query's own syntax

# Prints the format $1 for each installed package among the rest. dpkg-query's status 1 only means that none matched.
_burette_dpkg_query() {
    local _text _line _status=0
    _text=$(_burette_system dpkg-query -W -f '${db:Status-Status} '"$1"'\n' -- "${@:2}" 2>/dev/null) || _status=$?
    ((_status <= 1)) || return 1
    while IFS= read -r _line; do
        [[ $_line != @(installed|triggers-*)\ * ]] || printf '%s\n' "${_line#* }"
    done <<<"$_text"
}

# Sets _burette_text to "EPOCH VERSION RELEASE" for the Debian version $1.
_burette_dpkg_split() {
    local _epoch=0 _rest=$1 _release=-
    [[ $_rest != *:* ]] || _epoch=${_rest%%:*} _rest=${_rest#*:}
    [[ $_rest != *-* ]] || _release=${_rest##*-} _rest=${_rest%-*}
    _burette_text="$_epoch $_rest $_release"
}

# As rpm does, this also takes NAME.ARCH, NAME-VERSION and NAME-VERSION-RELEASE.ARCH, so it asks for every possible NAME.
_burette_dpkg_installed() {
    local _names=() _rest=${1%%:*} _rows _name _version _arch _bare _suffix _plain
    [[ $1 && $1 != *[\*\?\[\\]* ]] || return 0
    while _names+=("$_rest") && [[ $_rest == ?*[-.]* ]]; do _rest=${_rest%[-.]*}; done
    _rows=$(_burette_dpkg_query '${Package} ${Version} ${Architecture}' "${_names[@]}") || return 1
    while IFS=' ' read -r _name _version _arch; do
        _bare=$1 _suffix=${1##*[.:]} _plain=${_version#*:}
        _burette_dpkg_arch "$_suffix"
        [[ $_burette_text != "$_arch" ]] || _bare=${1%[.:]*}
        case $_bare in
            '') ;;
            "$_name" | "$_name-$_version" | "$_name-$_plain" | "$_name-${_version%-*}" | "$_name-${_plain%-*}")
                _burette_dpkg_split "$_version"
                printf '%s %s %s\n' "$_name" "$_burette_text" "$_arch"
                ;;
        esac
    done <<<"$_rows"
}

_burette_dpkg_providers() {
    local _rows _name _version _provides
    _rows=$(_burette_dpkg_query '${Package} ${Version} ${Provides}') || return 1
    while IFS=' ' read -r _name _version _provides; do
        _provides=", $_provides,"
        if [[ $_name == "$1" ]]; then
            printf '%s %s\n' "$_name" "$_version"
        elif [[ $_provides == *", $1,"* ]]; then
            printf '%s\n' "$_name"
        elif [[ $_provides == *", $1 (= "* ]]; then
            _version=${_provides#*", $1 (= "}
            printf '%s %s\n' "$_name" "${_version%%)*}"
        fi
    done <<<"$_rows"
}

# dpkg knows a file only by the path in its package, which may be /bin/sed for /usr/bin/sed.
_burette_dpkg_owners() {
    local _path _line
    for _path in "$1" "${1#/usr}"; do
        [[ $_path -ef $1 ]] || continue
        # Its argument is a pattern, and `[` is a program.
        { LC_ALL=C _burette_system dpkg-query -S -- "${_path//\[/\\[}" 2>/dev/null || true; } | while IFS= read -r _line; do
            _line=${_line%": $_path"}
            [[ $_line == *diversion\ * ]] || printf '%s\n' "${_line//, /$'\n'}"
        done | _burette_tool cut -d: -f1
    done
}

_burette_dpkg_source_of() {
    local _name _version
    IFS=' ' read -r _name _version <<<"$(_burette_dpkg_query '${source:Package} ${source:Version}' "$1")"
    [[ $_name ]] || return 0
    _burette_dpkg_split "$_version"
    printf '%s %s\n' "$_name" "${_burette_text#* }"
}

_burette_dpkg_arch() {
    case $1 in
        x86_64) _burette_text=amd64 ;;
        aarch64) _burette_text=arm64 ;;
        i?86) _burette_text=i386 ;;
        ppc64le) _burette_text=ppc64el ;;
        noarch) _burette_text=all ;;
        *) _burette_text=$1 ;;
    esac
}

_burette_dpkg_file_name() {
    local _version=${2#*:}-$3
    _burette_dpkg_arch "$4"
    if [[ $4 == src ]]; then _burette_text=$1_${_version%--}.dsc; else _burette_text=$1_${_version%--}_$_burette_text.deb; fi
}

_burette_dpkg_download() {
    local _wanted=${2#*:}-$3 _spec=$1 _name _version _rest
    _wanted=${_wanted%--}
    _burette_dpkg_arch "$4"
    [[ $_burette_text == @(all|src) ]] || _spec+=:$_burette_text
    # apt wants the epoch, which the caller need not know.
    while IFS='| ' read -r _name _version _rest; do
        [[ ${_version#*:} != "$_wanted" ]] || _wanted=$_version
    done <<<"$(_burette_system apt-cache madison "$_spec")"
    if [[ $4 == src ]]; then
        _burette_system apt-get source --download-only --only-source -- "$1=$_wanted"
    else
        _burette_system apt-get download -- "$_spec=$_wanted" || return 1
        _burette_dpkg_file_name "$@"
        [[ -e $_burette_text ]] || _burette_tool mv -- ./*.deb "$_burette_text"
    fi
}

_burette_dpkg_install() {
    DEBIAN_FRONTEND=noninteractive _burette_system apt-get install -y --allow-downgrades -- "$1"
}

_burette_dpkg_add() {
    _burette_system apt-get update -q || true
    DEBIAN_FRONTEND=noninteractive _burette_system apt-get install -y -- "${@%%[ <>=]*}"
}
