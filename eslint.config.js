import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A folder may import only from itself and from the layers below its own.
const layers = [
  ['commands', 'backend'],
  ['harness', 'history', 'lint', 'gate', 'install'],
  ['hosts', 'fmf'],
  ['formats', 'state'],
  ['journal'],
  ['io'],
];

function importsOf(folder, depth) {
  const forbidden = layers
    .slice(0, depth + 1)
    .flat()
    .filter((other) => other !== folder);
  const pattern = { regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: 'Imports point down the layers.' };
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] } };
}

export default defineConfig(
  { ignores: ['dist/', 'results/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    rules: {
      complexity: ['error', 12],
      'max-depth': ['error', 3],
      'no-nested-ternary': 'error',
      'no-multi-assign': 'error',
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jest }, rules: { 'no-control-regex': 'off' } },
  {
    files: ['src/**/*.{ts,cts}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-return-assign': ['error', 'always'],
      'max-lines': ['error', 300],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true, allowBoolean: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  layers.flatMap((folders, depth) => folders.map((folder) => importsOf(folder, depth))),
  {
    files: ['src/commands/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: ':matches(ForStatement, ForOfStatement, ForInStatement, WhileStatement, DoWhileStatement)',
          message: 'A command reads its flags and calls its work.',
        },
      ],
    },
  },
);
