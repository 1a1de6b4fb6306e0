# What a process knows of its journal. A subshell inherits all of it, and a child script finds it anew.

# The journal's directory, its record log, and the folder of files that are derived from the log. Empty with no journal.
_burette_dir='' _burette_log='' _burette_state_dir=''
# The test's name.
_burette_test_name=
# 1 once a write to the journal has failed.
_burette_lost=0

# The key of this process (see identity.sh), and the process id that it was made for.
_burette_process='' _burette_process_pid=''
# The id of the process that started the journal, if that is this one or a shell above it.
_burette_owner_pid=
# For a child test: the number of phases that were open when it joined, and the account that its end concludes.
_burette_floor='' _burette_child_account=''
# The same for a child test that is sourced, and the file that it is.
_burette_sourced_floor='' _burette_sourced_account='' _burette_sourced_file=''
# For a process that cannot reach the journal of its test: the processes that it tells of its failures (see notes.sh).
_burette_recipients=

# What this process has begun and not concluded, by number (see accounts.sh), and the last number that it gave out.
_burette_accounts=()
_burette_account_number=0
# The account that the next assert concludes.
_burette_concluding=

# Inside rlRun: the statuses that it expects.
_burette_in_run=
# The library whose import failed without the test's looking.
_burette_failed_import=
# The output behind the failure that is being recorded. The seams have no argument for it.
_burette_output=
# The function that writes the backend's input.
_burette_feed=
# The answer of a helper on the hot path, such as a formatted log line.
_burette_reply=

# The counts, which tally.sh keeps equal in all processes.
_burette_clear_counts() {
    # As TestResults says it: started, incomplete or complete.
    _burette_journal_state=started
    # When the journal was first started, in seconds, and a word that tells it from any other journal.
    _burette_started=0 _burette_journal_id=none
    # The number of open phases, the id of the innermost, and the last id that was given out.
    _burette_depth=0 _burette_phase=0 _burette_serial=0
    # The closed phases: their worst result, and how many had each kind.
    _burette_worst=PASS _burette_passed=0 _burette_failed=0 _burette_skipped=0
    # The failed asserts, as far as this process has heard of them.
    _burette_failure_count=0
    # The file of counts as this process last read or wrote it, and the id of the phase that _burette_load_phase last read.
    _burette_known_counts=none _burette_known_phase=none
}
_burette_clear_counts
