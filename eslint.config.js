import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A folder may import from the layers below its own.
const layers = [
  ['commands', 'backend'],
  ['harness', 'hosts', 'lint', 'gate', 'install'],
  ['formats', 'state'],
  ['journal'],
  ['io'],
];

export default defineConfig(
  { ignores: ['dist/', 'results/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**'], languageOptions: { globals: globals.jest }, rules: { 'no-control-regex': 'off' } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true, allowBoolean: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  layers.slice(1).map((folders, index) => ({
    files: folders.map((folder) => `src/${folder}/**`),
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^(\\.\\./)+(${layers
                .slice(0, index + 1)
                .flat()
                .join('|')})/`,
              message: 'Imports point down the layers.',
            },
          ],
        },
      ],
    },
  })),
);
