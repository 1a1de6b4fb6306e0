# What the library does for a test that `burette run` started, which $BURETTE_TEST_DIR tells.

# A script that sources the library and never starts a journal has stopped early, whatever its exit status.
[[ ! ${BURETTE_TEST_DIR-} ]] || { true >>"$BURETTE_TEST_DIR/.sourced"; } 2>/dev/null || true

# Lets the harness find a journal that the test keeps somewhere else.
_burette_tell_harness() {
    [[ ${BURETTE_TEST_DIR-} && ! $BURETTE_TEST_DIR -ef $_burette_dir && ! -L $BURETTE_TEST_DIR/elsewhere.records ]] || return 0
    _burette_tool ln -s -- "$_burette_log" "$BURETTE_TEST_DIR/elsewhere.records" || true
}

# The harness renders a plain journal.xml itself, which spares each test the start of Node.
_burette_harness_renders() {
    [[ ${BURETTE_TEST_DIR-} -ef $_burette_dir && ${BEAKERLIB_JOURNAL:-1} == 1 && ! ${TESTID-} ]]
}
