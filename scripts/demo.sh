#!/bin/bash
# What `npm start` shows: an example test, its journal, and its JUnit.
set -euo pipefail
cd "$(dirname "$0")/.."
export PATH=$PWD/results/bin:$PATH BEAKERLIB_DIR=$PWD/results/archive

rm -rf "$BEAKERLIB_DIR"
mkdir -p results/bin
ln -sf ../../bin/burette.js results/bin/burette
bash examples/tests/archive/test.sh >results/output.txt 2>&1
burette print "$BEAKERLIB_DIR"
burette convert "$BEAKERLIB_DIR" --to junit -o results/junit.xml
printf '\nJUnit for Jenkins: results/junit.xml\n'
