#!/usr/bin/env node
import { watchTest } from '../dist/harness/testwatcher.js';

process.exitCode = await watchTest(process.argv.slice(2));
