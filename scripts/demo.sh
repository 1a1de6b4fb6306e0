#!/bin/bash
# What `npm start` shows: the example suite, with its reports, and one test's journal.
set -euo pipefail
cd "$(dirname "$0")/.."

node bin/burette.js run examples --results results
printf '\nThe journal of one of them, from: burette print results/tests/archive.gzip\n'
node bin/burette.js print results/tests/archive.gzip
