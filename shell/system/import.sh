# Libraries

# By the path of each lib.sh: `loading` or `loaded`.
declare -gA _burette_libraries=()

# rlImport LIBRARY...
# rlImport --all
#
# Sources each library once, after the libraries that it requires, and calls its `PREFIXLibraryLoaded`. Its lib.sh
# declares `# library-prefix = PREFIX`, and finds its own directory in `PREFIXLibraryDir`. `--all` imports what the test's
# metadata.yaml, main.fmf or Makefile requires. Returns 0 if every import worked, else 1.
#
# LIBRARY is `COMPONENT/NAME`, `NAME`, `./NAME`, or `.` for the lib.sh beside the test. It is looked for in each entry of
# `$BEAKERLIB_LIBRARY_PATH`, in /mnt/tests and /usr/share/beakerlib-libraries, and then in the test's directory and each
# one above it: as `COMPONENT/Library/NAME` or `COMPONENT/NAME`, directly or below `libs`, `*` or `libs/*`.
rlImport() {
    local _burette_wanted _burette_outcome=0
    if (($# == 0)); then
        _burette_error "rlImport: needs the name of a library, or --all"
        return 1
    fi
    for _burette_wanted; do
        if [[ $_burette_wanted == --all ]]; then
            _burette_import_required "${BEAKERLIB_DIR-}" "$_burette_test_dir" "$PWD" || _burette_outcome=1
        else
            _burette_import "$_burette_wanted" || _burette_outcome=1
        fi
    done
    return "$_burette_outcome"
}

# Imports what the first metadata file in the directories given requires. A test with none requires nothing.
_burette_import_required() {
    _burette_find_required "$@" || return 1
    ((${#_burette_values[@]} == 0)) || rlImport "${_burette_values[@]}"
}

_burette_find_required() {
    local _folder _file _word _words
    _burette_values=()
    for _folder; do
        for _file in "$_folder"/{metadata.yaml,main.fmf}; do
            if [[ $_folder && -f $_file ]]; then
                # A file that requires nothing spares the start of Node. In UTF-16 the word has zeros in it.
                _burette_tool grep -qaE 'r.?e.?q.?u.?i.?r.?e' -- "$_file" || return 0
                _burette_read_yaml rlImport libraries "$_file"
                return
            fi
        done
        [[ $_folder && -f $_folder/Makefile ]] || continue
        _burette_read_makefile "$_folder/Makefile" RhtsRequires
        _words=("${_burette_values[@]}") _burette_values=()
        for _word in "${_words[@]}"; do
            _file=${_word#*\(} _file=${_file%\)}
            case $_word in
                library\(*\)) _burette_values+=("$_file") ;;
                test\(/*/*/Library/*\)) _file=${_file#/*/} _burette_values+=("${_file/\/Library\///}") ;;
            esac
        done
        return 0
    done
}

_burette_import() {
    local _burette_library _burette_prefix
    if ! _burette_library=$(_burette_find_library "$1"); then
        _burette_error "rlImport: cannot find the library '$1'"
        return 1
    fi
    # One that is still loading is part of a cycle, which ends here.
    [[ ! ${_burette_libraries[$_burette_library]-} ]] || return 0
    _burette_prefix=$(LC_ALL=C _burette_tool sed -nE '/^[^#]{0,3}#[[:space:]]*library-prefix[[:space:]]*=[[:space:]]*/{s///; s/[[:space:]].*//; p; q}' -- "$_burette_library")
    if ! _burette_is_variable_name "$_burette_prefix"; then
        _burette_error "rlImport: $_burette_library has no line '# library-prefix = PREFIX'"
        return 1
    fi
    _burette_libraries[$_burette_library]=loading
    if _burette_load_library; then
        _burette_libraries[$_burette_library]=loaded
        _burette_info "rlImport: imported $1 from ${_burette_library%/*}"
    else
        _burette_libraries[$_burette_library]=
        return 1
    fi
}

_burette_load_library() {
    local _burette_importer=${_burette_library%/*}
    _burette_import_required "$_burette_importer" || return 1
    declare -g "${_burette_prefix}LibraryDir=$_burette_importer"
    _burette_source_library
    declare -F "${_burette_prefix}LibraryLoaded" >/dev/null && "${_burette_prefix}LibraryLoaded" && return 0
    _burette_error "rlImport: $_burette_library did not load: ${_burette_prefix}LibraryLoaded is missing or failed"
    return 1
}

# A function of its own, so that the library sees no arguments.
_burette_source_library() {
    . "$_burette_library"
}

# Prints the real path of the lib.sh for the library $1. Runs in a subshell.
_burette_find_library() {
    local _name=${1#/} _shelves=() _nearby=() _folder
    _name=${_name%/}
    [[ $_name && $_name != -* ]] || return 1
    set +f
    shopt -u failglob nocaseglob
    for _folder in ${_burette_importer:+"$_burette_importer"} "$_burette_test_dir" "$PWD"; do
        _folder=$(builtin cd -P -- "${_folder:-/}" 2>/dev/null && pwd) || continue
        [[ $_name != . ]] || ! _burette_try_library "$_folder" || return 0
        while _nearby+=("${_folder%/}") && [[ $_folder == /?* ]]; do _folder=${_folder%/*}; done
    done
    [[ $_name != . ]] || return 1
    IFS=: read -r -a _shelves <<<"${BEAKERLIB_LIBRARY_PATH:+$BEAKERLIB_LIBRARY_PATH:}/mnt/tests:/usr/share/beakerlib-libraries"
    if [[ $_name == ./* ]]; then
        # The test's own library must not lose to a namesake on a shelf.
        for _folder in "${_nearby[@]}"; do _burette_try_library "$_folder/"{Library/,,libs/}"${_name#./}" && return 0; done
    fi
    for _folder in "${_shelves[@]}"; do [[ $_folder ]] && _burette_search_shelf "$_folder" "$_name" && return 0; done
    for _folder in "${_nearby[@]}"; do _burette_search_shelf "$_folder" "$_name" && return 0; done
    return 1
}

# COMPONENT and NAME may both hold slashes, so `Library` is tried at each one.
_burette_search_shelf() {
    local _forms=() _form _component=$2
    while [[ $_component == */* ]]; do
        _component=${_component%/*}
        _forms+=("$_component/Library${2#"$_component"}")
    done
    [[ $2 == */* ]] || _forms=("Library/$2")
    _forms+=("$2")
    for _form in "${_forms[@]}"; do _burette_try_library "$1/$_form" && return 0; done
    _burette_try_library "$1/libs/$2" && return 0
    for _form in "${_forms[@]}"; do _burette_try_library "$1"/*/"$_form" "$1/libs"/*/"$_form" && return 0; done
    return 1
}

# Prints the real path of the lib.sh in the first of these directories that has one.
_burette_try_library() {
    local _folder
    for _folder; do
        [[ -f $_folder/lib.sh ]] && _folder=$(builtin cd -P -- "$_folder" && pwd) && printf '%s\n' "$_folder/lib.sh" && return 0
    done
    return 1
}
