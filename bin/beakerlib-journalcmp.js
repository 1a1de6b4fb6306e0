#!/usr/bin/env node
require('../dist/cli.cjs').main(['compare', ...process.argv.slice(2)]);
