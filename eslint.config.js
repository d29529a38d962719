import js from '@eslint/js'
import prettier from 'eslint-config-prettier'
import vue from 'eslint-plugin-vue'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'

const message = 'Imports run one way: doors → api → jobs, reports, archive → shared → solver.'
const folders = (...names) => ({ regex: `^\\.\\.?/(.*/)?(${names.join('|')})/`, message })

const DOORS = ['desktop', 'browser', 'cli']
const electron = { regex: '^electron(/|$)', message: 'Only src/main/desktop may import Electron.' }
const node = { regex: '^node:', message: 'This code also runs in the page, where there is no Node.' }
const outsideSolver = [folders('shared', 'main', 'renderer'), node, electron]
const SOLVER_LAYERS = ['algebra', 'model', 'compile', 'flow', 'goals', 'engines']
const mainExceptApi = { regex: '^\\.\\.?/(.*/)?main/(?!api/)', message }
const apiValues = { ...folders('main/api'), allowTypeImports: true, message: 'The page may import only types of api.' }
const numerics = {
  regex: '^\\.\\.?/(.*/)?solver/(?!model/|formats/|types\\.ts$)',
  message: 'Of the solver, the page may import only its types, model/ and formats/.',
}

/** A later entry replaces an earlier one for the files that both match. */
function forbid(files, ...patterns) {
  return { files: [files], rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } }
}

export default defineConfig(
  globalIgnores(['out', 'dist', '.cache', 'coverage']),
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/recommended'],
  prettier,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/renderer/**'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
    // The type of an optional prop already says that it may be undefined.
    rules: { 'vue/require-default-prop': 'off' },
  },
  {
    files: ['{src,bench,scripts}/**/*.{ts,vue}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/{solver,shared}/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document'] },
  },
  forbid('src/solver/**/*.ts', ...outsideSolver),
  ...SOLVER_LAYERS.slice(0, -1).map((layer, i) =>
    forbid(`src/solver/${layer}/**/*.ts`, ...outsideSolver, {
      ...folders(...SOLVER_LAYERS.slice(i + 1)),
      message: `In the solver, each of these imports only those before it: ${SOLVER_LAYERS.join(', ')}.`,
    }),
  ),
  forbid('src/shared/**/*.ts', folders('main', 'renderer'), node, electron),
  forbid('src/main/**/*.ts', folders('api', ...DOORS, 'renderer'), electron),
  forbid('src/main/api/**/*.ts', folders(...DOORS, 'renderer'), electron),
  forbid('src/main/browser/**/*.ts', folders('desktop', 'cli', 'renderer'), electron),
  forbid('src/main/cli/**/*.ts', folders('desktop', 'renderer'), electron),
  // Hono's Node adapter, which browser/ loads, can replace the global Response that protocol.handle needs.
  forbid('src/main/desktop/**/*.ts', folders('browser', 'cli', 'renderer')),
  forbid('src/renderer/**/*.{ts,vue}', mainExceptApi, apiValues, numerics, node, electron),
)
