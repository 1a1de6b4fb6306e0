# Accounts: the rlRun commands and child tests that have begun and not concluded.
#
# Each process keeps its own in _burette_accounts. It also files them in .burette/accounts/KEY, where the others find
# them if it dies. The owner does not, which keeps its rlRun cheap: whoever follows it reads the record log.
#
# An account's id is KEY.NUMBER. Its entry is a line of tab-separated fields: kind, line, capture, file and command.

# _burette_open_account run|child [COMMAND [CAPTURE]]
#
# Opens an account at the place that _burette_locate found, and sets _burette_reply to its id.
_burette_open_account() {
    [[ $_burette_process_pid == "$BASHPID" ]] || _burette_know_process
    _burette_accounts[++_burette_account_number]=$1$'\t'$_burette_caller_line$'\t'${3-}$'\t'$_burette_caller_file$'\t'${2-}
    [[ $_burette_owner_pid == "$BASHPID" && ! $_burette_recipients ]] || _burette_file_accounts
    _burette_reply=$_burette_process.$_burette_account_number
}

# Closes the account $1, which a record has concluded.
_burette_close_account() {
    unset "_burette_accounts[${1##*.}]"
    [[ $_burette_owner_pid == "$BASHPID" && ! $_burette_recipients ]] || _burette_file_accounts
}

# Concludes the account $1 with a record of its own, if it is open in this process.
_burette_conclude_account() {
    _burette_has_account "$1" || return 0
    _burette_record concluded "$1"
    _burette_close_account "$1"
}

_burette_conclude_own_runs() {
    local _burette_number
    for _burette_number in "${!_burette_accounts[@]}"; do
        [[ ${_burette_accounts[_burette_number]} != run* ]] || _burette_conclude_account "$_burette_process.$_burette_number"
    done
}

_burette_has_account() {
    [[ $_burette_process_pid == "$BASHPID" && $1 == "$_burette_process".* && ${_burette_accounts[${1##*.}]-} ]]
}

_burette_file_accounts() {
    local _burette_number _burette_file="$_burette_state_dir/accounts/$_burette_process"
    if [[ $_burette_recipients ]]; then
        _burette_note_accounts
        return 0
    fi
    # Truncating and writing through one descriptor would make ext4 flush the file.
    [[ ! -s $_burette_file ]] || true >|"$_burette_file" || _burette_lose "$_burette_file"
    for _burette_number in "${!_burette_accounts[@]}"; do
        _burette_file_account "$_burette_process.$_burette_number" "${_burette_accounts[_burette_number]}"
    done
}

# _burette_file_account ID ENTRY
_burette_file_account() {
    local _burette_folder="$_burette_state_dir/accounts" _burette_entry
    [[ ! $_burette_masking ]] || { _burette_mask_command _burette_entry "$2" && set -- "$1" "$_burette_entry"; }
    [[ -d $_burette_folder ]] || _burette_make_shared_folder "$_burette_folder"
    printf '%s\t%s\0' "$1" "$2" >>"$_burette_folder/${1%.*}" || _burette_lose "$_burette_folder/${1%.*}"
}

# Makes the folder $1 as open as the journal is, since a test may have opened that to another user.
_burette_make_shared_folder() {
    [[ -d $_burette_dir ]] && _burette_tool mkdir -p -- "$1" || return 0
    _burette_tool chmod --reference "$_burette_state_dir" -- "$1" 2>/dev/null || true
}

# Sets the array named $1 to the files of all other processes.
_burette_list_account_files() {
    local -n _burette_other_files="$1"
    local _burette_all_files _burette_each_file
    _burette_other_files=()
    [[ -d $_burette_state_dir/accounts ]] || return 0
    _burette_know_process
    _burette_list _burette_all_files "$_burette_state_dir/accounts/"
    for _burette_each_file in "${_burette_all_files[@]}"; do
        [[ ${_burette_each_file##*/} == "$_burette_process" ]] || _burette_other_files+=("$_burette_each_file")
    done
}

# Whether another process has an open account.
_burette_has_filed_accounts() {
    local _burette_files _burette_file
    _burette_list_account_files _burette_files
    for _burette_file in "${_burette_files[@]}"; do
        [[ ! -s $_burette_file ]] || return 0
    done
    return 1
}
