# Gathers what a failed assert saw. The work is in evidence/, which is read at the first failure.

# A test that fails all the time must stay quick, and its log small.
_burette_most_explained=200

# Reads evidence/, unless enough failures have been explained.
_burette_may_explain() {
    ((_burette_failure_count < _burette_most_explained)) || return 1
    declare -F _burette_gather >/dev/null || _burette_load evidence/{privacy,place,grep,diff,values,paths,gather} 2>/dev/null
}

# _burette_explain GATHERER ARGUMENT...
#
# Sets _burette_evidence to what the gatherer prints. Nothing that goes wrong there may touch the test.
_burette_explain() {
    _burette_evidence=
    _burette_may_explain || return 0
    _burette_evidence=$(_burette_gather "$@" 2>/dev/null </dev/null) || true
}
