# The journal's directory, and which process owns the journal in it.
#
# The process that starts a journal owns it. One that starts it again while the owner lives is a guest (a child test):
# it ends only its own phases. One that finds the owner dead, as after a reboot, takes over.

__INTERNAL_PERSISTENT_TMP=/var/tmp
_burette_dir=
# For a guest, the number of phases that were open when it joined. Empty for the owner.
_burette_floor=

# Where the test started, and where its script lies. By the time that they are needed, it may have gone elsewhere.
_burette_start_dir=$PWD _burette_test_dir=$PWD
[[ $0 != */* || $0 == "${BASH-}" ]] || _burette_absolute _burette_test_dir "${0%/*}/"
_burette_test_dir=${_burette_test_dir%/}

_burette_use_directory() {
    _burette_absolute _burette_dir "$1"
    [[ $_burette_dir == / ]] || _burette_dir=${_burette_dir%/}
    _burette_log=$_burette_dir/journal.records _burette_state=$_burette_dir/.burette
    export BEAKERLIB_DIR=$_burette_dir
}

# Chooses and makes the directory. A test with nowhere to record its results must not run, so failure ends it.
_burette_make_directory() {
    local _dir=${BEAKERLIB_DIR:-${TESTID:+$__INTERNAL_PERSISTENT_TMP/beakerlib-$TESTID}}
    if [[ $_dir ]] || _dir=$(_burette_tool mktemp -d "$__INTERNAL_PERSISTENT_TMP/beakerlib-XXXXXXX"); then
        _burette_use_directory "$_dir"
        if [[ -d $_burette_state ]] || _burette_tool mkdir -p -- "$_burette_state" 2>/dev/null; then
            if { [[ -s $_burette_state/lost ]] || printf 0 >|"$_burette_state/lost"; } 2>/dev/null &&
                { true >>"$_burette_log"; } 2>/dev/null; then
                return 0
            fi
        fi
    fi
    _burette_give_up "${_dir:-$__INTERNAL_PERSISTENT_TMP}"
}

_burette_give_up() {
    _burette_alarm "cannot keep a journal in $1: it is not a writable directory, or its disk is full"
    exit 1
}

# Whether there is a journal to write to. A child script finds its parent's through $BEAKERLIB_DIR.
_burette_attach() {
    [[ ! $_burette_dir ]] || return 0
    [[ ${BEAKERLIB_DIR-} && -s $BEAKERLIB_DIR/.burette/counts ]] || return 1
    _burette_use_directory "$BEAKERLIB_DIR"
    _burette_load_counts
    _burette_load_name
    if _burette_has_other_owner; then _burette_floor=$_burette_depth; fi
}

# For whatever bears on the verdict: with no journal it would be forgotten, so one is started.
_burette_require_journal() {
    _burette_attach && return 0
    rlJournalStart
    _burette_warn "The test did not call rlJournalStart first"
}

# Sets _burette_identity to words that name the living process $1 and no other, even across a reboot.
_burette_identify() {
    local _boot='' _stat _fields
    _burette_identity=$1
    if [[ ! -d /proc/self ]]; then
        kill -0 "$1" 2>/dev/null
        return
    fi
    _burette_slurp _stat "/proc/$1/stat" 2>/dev/null || return 1
    _burette_slurp _boot /proc/sys/kernel/random/boot_id || true
    # A here-string may need a temporary file, and the disk may be full.
    _fields=${_stat##*) }
    [[ $_fields && $_fields != Z* ]] || return 1
    _fields=${_fields#* * * * * * * * * * * * * * * * * * * }
    _burette_identity+=" ${_fields%% *} ${_boot%$'\n'}"
}

_burette_has_other_owner() {
    local _owner
    [[ $_burette_status != complete ]] && _burette_slurp _owner "$_burette_state/owner" || return 1
    _owner=${_owner%%$'\n'*}
    [[ $_owner && ${_owner%% *} != "$BASHPID" ]] && _burette_identify "${_owner%% *}" && [[ $_burette_identity == "$_owner" ]]
}

_burette_take_ownership() {
    _burette_floor=
    _burette_identify "$BASHPID" || true
    printf '%s\n' "$_burette_identity" 1<>"$_burette_state/owner" || _burette_lose "$_burette_state/owner"
}
