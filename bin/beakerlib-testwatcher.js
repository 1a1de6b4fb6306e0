#!/usr/bin/env node
import('../dist/harness/testwatcher.js').then(async ({ watchTest }) => {
  process.exitCode = await watchTest(process.argv.slice(2));
});
