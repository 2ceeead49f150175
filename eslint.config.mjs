import { createConfigForNuxt } from '@nuxt/eslint-config/flat'
import { noImportCircle } from './scripts/no-import-circle.mjs'

/** Forbids some files the imports that match a pattern. */
function border(files, regex, message, allowTypeImports = false) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message, allowTypeImports }] }] } }
}

/** Lets a folder of the runtime import only Vue, the core, the public types and the folders below it. */
function layer(folder, below) {
  const folders = ['core', ...below]
  const regex = `^(?!vue$|\\./|\\.\\./((${folders.join('|')})/|(\\w+-)?types$))`
  return border([`src/runtime/${folder}/**`], regex, `${folder}/ imports only Vue and ${folders.join('/, ')}/.`)
}

/** A line that is one string, such as a message, or a comment for ESLint, may be longer. */
function lineLength(files, code) {
  return {
    files,
    rules: { '@stylistic/max-len': ['error', { code, ignorePattern: '^ *[`\'].*[`\'],?$|eslint-disable' }] },
  }
}

export default createConfigForNuxt({ features: { tooling: true, stylistic: true }, dirs: { src: ['playground/app'] } })
  .append(
    { ignores: ['.tools', '.tmp', '.stryker-tmp', 'reports', 'coverage'] },
    {
      files: ['src/**/*.ts'],
      rules: {
        '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
        '@typescript-eslint/no-dynamic-delete': 'off',
      },
    },
    lineLength(['**/*.{ts,mjs}'], 120),
    lineLength(['{test,bench}/**/*.{ts,mjs}'], 160),
    {
      files: ['test/**', 'bench/**'],
      rules: {
        'vue/multi-word-component-names': 'off',
        'vue/one-component-per-file': 'off',
        'vue/max-attributes-per-line': 'off',
        'vue/singleline-html-element-content-newline': 'off',
      },
    },
    border(['src/runtime/**'], '^\\..*/build/|^@nuxt/kit', 'The runtime never imports build code.'),
    border(['src/runtime/core/**'], '^(?!vue$|\\./|\\.\\./(\\w+-)?types$)', 'The core imports only Vue.'),
    layer('lifetime', []),
    layer('hydration', []),
    layer('records', ['hydration']),
    layer('cache', ['hydration']),
    layer('loads', ['lifetime', 'hydration', 'cache']),
    layer('writes', ['hydration', 'cache', 'loads']),
    layer('lists', ['hydration', 'cache', 'loads', 'writes']),
    border(
      ['src/runtime/core/{model,diagnostics}.ts', 'src/runtime/cache/state.ts'],
      '^(?!vue$|\\./|\\.\\./core/)',
      'These files declare what every folder shares, and import only types from the folders above them.',
      true,
    ),
    {
      files: ['src/runtime/{cache,loads,writes,lists}/**'],
      plugins: { local: { rules: { 'no-import-circle': noImportCircle } } },
      rules: { 'local/no-import-circle': 'error' },
    },
    border(
      ['src/runtime/{api,pinia,testing}/**'],
      '^(?!vue$|\\./|\\.\\./(?!nuxt/))',
      'This folder works without Nuxt, and imports no library but Vue.',
    ),
    border(
      ['src/runtime/server/**'],
      '^(?!vue$|node:async_hooks$|\\./|\\.\\./(core|hydration|pinia)/)',
      'Requests and guards have no Nuxt in them.',
    ),
    border(
      ['src/build/**', 'src/module.ts'],
      '(^|/)runtime/',
      'Build code names runtime files by path, and imports only their types.',
      true,
    ),
  )
