#!/bin/bash
# A test needs no library: its exit status decides, and it may report cases with jlogger.

check() {
    jlogger testcase -t "$1"
    if [[ $2 == "$3" ]]; then jlogger success; else jlogger failure -t "expected '$3', got '$2'"; fi
}

jlogger testsuite -t "The C locale"
check "capitals sort first" "$(printf 'a\nB\n' | LC_ALL=C sort | paste -sd ' ')" "B a"
check "the decimal mark is a point" "$(LC_ALL=C env printf %.1f 1.5)" 1.5
jlogger endsuite
