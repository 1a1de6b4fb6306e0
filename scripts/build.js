// Builds dist/: the modules with their types, and the bundle that the shell library calls.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });

// CommonJS starts fastest, and with one bundle per topic a call loads only what it needs. Libraries stay outside.
await build({
  entryPoints: ['main', 'journal', 'backup', 'services', 'yaml'].map((name) => `src/backend/${name}.ts`),
  outdir: 'dist/backend',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: `'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__dirname);` },
});
