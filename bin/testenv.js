#!/usr/bin/env node
require('../dist/testenv.cjs');
