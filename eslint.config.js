import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder in src/ imports only from the rows above its own. */
const LAYERS = [
  ['base'],
  ['math'],
  ['model', 'engine'],
  ['density'],
  ['formats'],
  ['chemistry'],
  ['restraints', 'validation'],
  ['simulation'],
  ['fitting'],
  ['workbench'],
  ['view', 'cli'],
  ['ui', 'library'],
];

const forbiddenImports = LAYERS.flatMap((row, depth) =>
  row.map((folder) => ({
    target: `./src/${folder}`,
    from: [...LAYERS.slice(depth).flat(), ...({ ui: ['cli'], library: ['view'] }[folder] ?? [])]
      .filter((other) => other !== folder)
      .map((other) => `./src/${other}`),
    message: 'A folder imports only from the layers above it: see docs/architecture.md.',
  })),
);

const SOURCE = ['src/**/*.{ts,tsx}', 'workers/**/*.ts'];
const ASSEMBLY_SCRIPT = 'src/engine/cpu/assembly/**';

export default defineConfig(
  { ignores: ['dist', 'build', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: SOURCE,
    extends: [importX.flatConfigs.typescript],
    settings: { 'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.tsx', '.js', '.json'] })] },
    rules: {
      'import-x/no-restricted-paths': ['error', { zones: forbiddenImports }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: 'error',
    },
  },
  {
    files: SOURCE,
    ignores: [ASSEMBLY_SCRIPT],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    // An async method with no await still turns a throw into a rejection, which its interface promises.
    rules: { '@typescript-eslint/require-await': 'off' },
  },
  { files: ['src/{ui,view}/**'], extends: [reactHooks.configs.flat.recommended] },
);
