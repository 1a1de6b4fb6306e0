# rpm and dnf, behind the functions that package-manager.sh lists.

# Asks rpm. It answers "not installed" with the same status as a broken database, so its words decide.
_burette_rpm_query() {
    local _text _line
    if _text=$(LC_ALL=C _burette_system rpm -q "$@" 2>&1); then
        while IFS= read -r _line; do
            [[ $_line != '= '* ]] || printf '%s\n' "${_line:2}"
        done <<<"$_text"
    else
        [[ $_text != *error:* && $_text == *@(is not installed|no package provides|is not owned by)* ]]
    fi
}

_burette_rpm_installed() {
    _burette_rpm_query --qf '= %{NAME} %|EPOCH?{%{EPOCH}}:{0}| %{VERSION} %{RELEASE} %{ARCH}\n' -- "$1"
}

_burette_rpm_providers() {
    local _what _rest
    _burette_rpm_query --qf '[= %{PROVIDENAME} %{=NAME} %{PROVIDEVERSION}\n]' --whatprovides -- "$1" | while IFS=' ' read -r _what _rest; do
        [[ $_what != "$1" ]] || printf '%s\n' "$_rest"
    done
}

_burette_rpm_owners() {
    _burette_rpm_query --qf '= %{NAME}\n' -f -- "$1"
}

_burette_rpm_source_of() {
    local _file _rest
    _file=$(_burette_rpm_query --qf '= %{SOURCERPM}\n' -- "$1") && [[ $_file == *.rpm ]] || return 0
    _file=${_file%%$'\n'*} _file=${_file%.*src.rpm} _rest=${_file%-*}
    printf '%s %s %s\n' "${_rest%-*}" "${_rest##*-}" "${_file##*-}"
}

_burette_rpm_arch() {
    _burette_text=$1
}

_burette_rpm_file_name() {
    _burette_text=$1-${2#*:}-$3.$4.rpm
}

_burette_rpm_download() {
    local _spec=("$1-$2-$3.$4") _url
    [[ $4 != src ]] || _spec=(--source "$1-$2-$3")
    _burette_rpm_file_name "$@"
    if _burette_has_program dnf; then
        _burette_system dnf -y download "${_spec[@]}" && return 0
        # The download command is a plugin, and this one is not.
        _url=$(_burette_system dnf -qy repoquery --location "$1-$2-$3.$4") && [[ $_url ]] && _burette_fetch "${_url%%$'\n'*}" "$_burette_text"
    else
        _burette_system yumdownloader "${_spec[@]}"
    fi
}

_burette_rpm_install() {
    _burette_system rpm -Uv --oldpackage -- "$1" && return 0
    # dnf can fetch what it depends on.
    _burette_has_program dnf && _burette_system dnf -y install "$1"
}

_burette_rpm_add() {
    if _burette_has_program dnf; then _burette_system dnf -y install -- "$@"; else _burette_system yum -y install -- "$@"; fi
}
