import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importRule } from './scripts/import-rule.js';

/** What each folder may import besides itself, as patterns for the start of a path. */
const mayImport = {
  runtime: [],
  schemas: ['runtime/', 'kindsmith/', String.raw`generated/.*/(types|client)\.js$`],
  generator: ['runtime/'],
  generated: ['kindsmith/runtime/v1$', String.raw`schemas/.*\.hooks\.js$`],
  plugins: ['runtime/', 'generated/', 'schemas/'],
  server: ['runtime/', 'generated/', 'plugins/', 'schemas/', 'package.json$'],
  cli: ['runtime/', 'generated/', 'plugins/', 'schemas/', 'package.json$', 'server/', 'generator/'],
};

/** Serving never loads these. */
const generatorPackages = ['handlebars', 'openapi-typescript', 'ts-morph', 'typescript'];

export default defineConfig(
  globalIgnores(['**/dist/', 'examples/*/generated/', 'test/compatibility/*/', '**/.kindsmith/']),
  {
    ignores: ['generated/**'],
    extends: [js.configs.recommended, typescript.configs.recommended],
    languageOptions: { globals: globals.nodeBuiltin },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: Object.keys(mayImport).map((folder) => `${folder}/**/*.ts`),
    ignores: ['generated/**'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  { files: ['**/assets/*.js'], languageOptions: { globals: globals.browser } },
  { plugins: { layout: { rules: { imports: importRule } } } },
  Object.entries(mayImport).map(([folder, allowed]) => ({
    files: [`${folder}/**/*.ts`],
    languageOptions: { parser: typescript.parser },
    rules: {
      'layout/imports': [
        'error',
        { folder, allowed, forbiddenPackages: folder === 'generator' ? [] : generatorPackages },
      ],
    },
  })),
);
