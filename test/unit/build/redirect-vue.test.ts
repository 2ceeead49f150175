// @vitest-environment node
import { expect, it } from 'vitest'
import { redirectVue } from '../../../src/build/redirect-vue.ts'

async function importRedirected(code: string) {
  const moduleOf = (source: string) => `data:text/javascript,${encodeURIComponent(source)}`
  const names = ['getCurrentInstance', 'hasInjectionContext', 'inject', 'ref']
  const exporting = (value: string) => moduleOf(names.map(name => `export const ${name} = '${value}';`).join(''))
  const redirected = redirectVue(code, exporting('ours'))!.code.replace('"vue"', () => JSON.stringify(exporting('vue')))
  return (await import(/* @vite-ignore */ moduleOf(redirected))).default
}

it('takes the exports that answer from the current component from our file, and the rest from Vue', async () => {
  const code = `import { ref, getCurrentInstance, hasInjectionContext as has, inject } from "vue"
    export default [ref, getCurrentInstance, has, inject]`
  expect(await importRedirected(code)).toEqual(['vue', 'ours', 'ours', 'ours'])
})

it.each([
  'import { ref } from "vue"; const inject = 1',
  'import { inject } from "other"',
  'import { inject from',
])('leaves %s alone', (code) => {
  expect(redirectVue(code, '/ours.js')).toBeUndefined()
})
