import js from '@eslint/js';
import typescript from 'typescript-eslint';
import { importRules } from './deploy/import-rules.js';

export default typescript.config(
  { ignores: ['dist', 'atoll-runs', 'proto/generated', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    plugins: { atoll: { rules: { imports: importRules } } },
    rules: {
      'atoll/imports': 'error',
      eqeqeq: 'error',
      // The type checker knows the globals of Node, and guest scripts have those of nx.js.
      'no-undef': 'off',
      '@typescript-eslint/no-invalid-void-type': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.ts', '**/*.tsx'],
    ignores: ['**/*.test.ts', 'test/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['**/*.test.ts', 'test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
