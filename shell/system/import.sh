# Libraries

# By the path of each lib.sh: `loading` or `loaded`.
declare -gA _burette_libraries
_burette_libraries=()

# rlImport LIBRARY...
# rlImport --all
#
# Sources each library once, after the libraries that it requires, and calls its `PREFIXLibraryLoaded`. Its lib.sh
# declares `# library-prefix = PREFIX`, and finds its own directory in `PREFIXLibraryDir`. `--all` imports what the test's
# metadata.yaml, main.fmf or Makefile requires. Returns 0 if every import worked, else 1. If the test does not look at
# that status, any command that is missing afterwards is a failed assert.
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
    ((_burette_outcome)) || return 0
    _burette_note_failed_import "$@"
    return 1
}

# If nothing looks at the status of this rlImport, a command that is missing from here on fails the test.
_burette_note_failed_import() {
    local _burette_tested
    [[ ! $_burette_in_run ]] || return 0
    _burette_tested=$(_burette_probe_condition)
    if [[ ! $_burette_tested ]] && ! _burette_reads_status; then _burette_join _burette_failed_import "$@"; fi
}

# Prints a word if the caller runs as a condition, which is where bash ignores `set -e`. Runs in a subshell.
_burette_probe_condition() {
    trap - ERR
    set +e
    (
        set -e
        false
        echo tested
    )
    return 0
}

# Whether the test reads `$?` on the line that called the library, or on the next.
_burette_reads_status() {
    local _burette_file _burette_near
    _burette_locate
    _burette_file=$_burette_caller_file
    [[ $_burette_file == /* ]] || _burette_file=$_burette_start_dir/$_burette_file
    [[ -f $_burette_file && -r $_burette_file ]] && ((_burette_caller_line)) || return 1
    mapfile -s "$((_burette_caller_line - 1))" -n 2 _burette_near <"$_burette_file"
    [[ ${_burette_near[0]-}${_burette_near[1]-} == *'$?'* ]]
}

# Imports what the first metadata file in the directories given requires. A test with none requires nothing.
_burette_import_required() {
    _burette_find_required "$@" || return 1
    ((${#_burette_values[@]} == 0)) || rlImport "${_burette_values[@]}"
}

_burette_find_required() {
    local _burette_folder _burette_file _burette_word _burette_words
    _burette_values=()
    for _burette_folder; do
        for _burette_file in "$_burette_folder"/{metadata.yaml,main.fmf}; do
            if [[ $_burette_folder && -f $_burette_file ]]; then
                # A file that requires nothing spares the start of Node. In UTF-16 the word has zeros in it.
                _burette_tool grep -qaE 'r.?e.?q.?u.?i.?r.?e' -- "$_burette_file" || return 0
                _burette_read_yaml rlImport libraries "$_burette_file"
                return "$?"
            fi
        done
        [[ $_burette_folder && -f $_burette_folder/Makefile ]] || continue
        _burette_read_makefile "$_burette_folder/Makefile" RhtsRequires
        _burette_words=("${_burette_values[@]}") _burette_values=()
        for _burette_word in "${_burette_words[@]}"; do
            _burette_file=${_burette_word#*\(} _burette_file=${_burette_file%\)}
            case $_burette_word in
                library\(*\)) _burette_values+=("$_burette_file") ;;
                test\(/*/*/Library/*\)) _burette_file=${_burette_file#/*/} _burette_values+=("${_burette_file/\/Library\///}") ;;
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
    _burette_prefix=$(_burette_plain_tool sed -nE '/^[^#]{0,3}#[[:space:]]*library-prefix[[:space:]]*=[[:space:]]*/{s///; s/[[:space:]].*//; p; q}' -- "$_burette_library")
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
    local _burette_importer="${_burette_library%/*}"
    _burette_import_required "$_burette_importer" || return 1
    declare -g "${_burette_prefix}LibraryDir=$_burette_importer" || true
    if _burette_attach; then _burette_record library "$_burette_library"; fi
    _burette_leniently _burette_source "$_burette_library" || true
    declare -F "${_burette_prefix}LibraryLoaded" >/dev/null && "${_burette_prefix}LibraryLoaded" && return 0
    _burette_error "rlImport: $_burette_library did not load: ${_burette_prefix}LibraryLoaded is missing or failed"
    return 1
}

# Prints the real path of the lib.sh for the library $1. Runs in a subshell.
_burette_find_library() {
    local _burette_name="${1#/}" _burette_shelves _burette_nearby _burette_folder
    _burette_shelves=()
    _burette_nearby=()
    _burette_name=${_burette_name%/}
    [[ $_burette_name && $_burette_name != -* ]] || return 1
    set +f
    shopt -u failglob nocaseglob
    for _burette_folder in ${_burette_importer:+"$_burette_importer"} "$_burette_test_dir" "$PWD"; do
        _burette_folder=$(_burette_print_real_folder "${_burette_folder:-/}") || continue
        [[ $_burette_name != . ]] || ! _burette_try_library "$_burette_folder" || return 0
        while _burette_nearby+=("${_burette_folder%/}") && [[ $_burette_folder == /?* ]]; do _burette_folder=${_burette_folder%/*}; done
    done
    [[ $_burette_name != . ]] || return 1
    _burette_folder=${BEAKERLIB_LIBRARY_PATH:+$BEAKERLIB_LIBRARY_PATH:}/mnt/tests:/usr/share/beakerlib-libraries
    _burette_lines _burette_shelves "${_burette_folder//:/$'\n'}"
    if [[ $_burette_name == ./* ]]; then
        # The test's own library must not lose to a namesake on a shelf.
        for _burette_folder in "${_burette_nearby[@]}"; do _burette_try_library "$_burette_folder/"{Library/,,libs/}"${_burette_name#./}" && return 0; done
    fi
    for _burette_folder in "${_burette_shelves[@]}"; do [[ $_burette_folder ]] && _burette_search_shelf "$_burette_folder" "$_burette_name" && return 0; done
    for _burette_folder in "${_burette_nearby[@]}"; do _burette_search_shelf "$_burette_folder" "$_burette_name" && return 0; done
    return 1
}

# COMPONENT and NAME may both hold slashes, so `Library` is tried at each one.
_burette_search_shelf() {
    local _burette_forms _burette_form _burette_component="$2"
    _burette_forms=()
    while [[ $_burette_component == */* ]]; do
        _burette_component=${_burette_component%/*}
        _burette_forms+=("$_burette_component/Library${2#"$_burette_component"}")
    done
    [[ $2 == */* ]] || _burette_forms=("Library/$2")
    _burette_forms+=("$2")
    for _burette_form in "${_burette_forms[@]}"; do _burette_try_library "$1/$_burette_form" && return 0; done
    _burette_try_library "$1/libs/$2" && return 0
    for _burette_form in "${_burette_forms[@]}"; do _burette_try_library "$1"/*/"$_burette_form" "$1/libs"/*/"$_burette_form" && return 0; done
    return 1
}

# Prints the real path of the lib.sh in the first of these directories that has one.
_burette_try_library() {
    local _burette_folder
    for _burette_folder; do
        [[ -f $_burette_folder/lib.sh ]] && _burette_folder=$(_burette_print_real_folder "$_burette_folder") && printf '%s\n' "$_burette_folder/lib.sh" && return 0
    done
    return 1
}

_burette_print_real_folder() {
    _burette_enter "$1" && pwd -P
}
