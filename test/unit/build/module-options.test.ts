// @vitest-environment node
import { expect, it } from 'vitest'
import { checkModuleOptions } from '../../../src/build/options.ts'

it.each([
  [{ dir: ['a'] }, 'cacheStore.dir in nuxt.config is not an option. Fix: The options are dirs, '],
  [{ constructor: 1 }, 'are dirs, strict, isolateNuxt, isolatePinia, autoMountAndUnMount, autoClearUnused.'],
  [{ isolateNuxt: 'off' }, 'cacheStore.isolateNuxt in nuxt.config must be true or false'],
  [{ isolatePinia: 0 }, 'cacheStore.isolatePinia in nuxt.config must be true or false'],
  [{ gcTime: 5 }, 'Pass it to a definition'],
  [{ dirs: 'stores' }, 'cacheStore.dirs in nuxt.config must be a list of folders'],
  [{ strict: 1 }, 'cacheStore.strict in nuxt.config must be true or false, not 1'],
  [{ dirs: [''] }, 'must be a list of folders'],
  [{ autoClearUnused: 'false' }, 'must be true or false, not "false"'],
])('names the mistake in %j', (options, message) => {
  expect(() => checkModuleOptions(options)).toThrow(message)
})

it('takes good options', () => {
  expect(() => checkModuleOptions({ dirs: [], strict: true, autoClearUnused: false, autoMountAndUnMount: undefined })).not.toThrow()
})
