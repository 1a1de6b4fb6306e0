# Old names

# rlStartJournal
#
# An old name of rlJournalStart. It warns.
rlStartJournal() {
    _burette_renamed rlJournalStart "$@"
}

# rlPrintJournal [raw|pretty]
#
# An old name of rlJournalPrint. It warns.
rlPrintJournal() {
    _burette_renamed rlJournalPrint "$@"
}

# rlCreateLogFromJournal [--full-journal]
#
# An old name of rlJournalPrintText. It warns.
rlCreateLogFromJournal() {
    _burette_renamed rlJournalPrintText "$@"
}

# rlHeadLog MESSAGE...
#
# An old name of rlLog. It warns.
rlHeadLog() {
    local _burette_message
    _burette_join _burette_message "$@"
    _burette_renamed rlLog "$_burette_message"
}

# rlLogLowMetric NAME VALUE [TOLERANCE]
#
# An old name of rlLogMetricLow. It warns.
rlLogLowMetric() {
    _burette_renamed rlLogMetricLow "$@"
}

# rlLogHighMetric NAME VALUE [TOLERANCE]
#
# An old name of rlLogMetricHigh. It warns.
rlLogHighMetric() {
    _burette_renamed rlLogMetricHigh "$@"
}

# rlShowPkgVersion PACKAGE...
#
# An old name of rlShowPackageVersion. It warns.
rlShowPkgVersion() {
    _burette_renamed rlShowPackageVersion "$@"
}

# rlRpmPresent NAME [VERSION] [RELEASE] [ARCH]
#
# An old name of rlCheckRpm. It warns.
rlRpmPresent() {
    _burette_renamed rlCheckRpm "$@"
}

# rlMountAny SERVER DIRECTORY
#
# An old name of rlMount, with DIRECTORY as both the share and the mount point. It warns.
rlMountAny() {
    _burette_renamed rlMount "${1-}" "${2-}" "${2-}"
}

# rlAnyMounted SERVER DIRECTORY
#
# An old name of rlCheckMount, with DIRECTORY as both the share and the mount point. It warns.
rlAnyMounted() {
    _burette_renamed rlCheckMount "${1-}" "${2-}" "${2-}"
}

_burette_renamed() {
    _burette_warn "${FUNCNAME[1]} is an old name; use $1"
    "$@"
}
