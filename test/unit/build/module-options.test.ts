// @vitest-environment node
import { expect, it } from 'vitest'
import { checkModuleOptions } from '../../../src/build/options.ts'

it.each([
  [{ dir: ['a'] }, 'cacheStore.dir in nuxt.config is not an option. Fix: The options are defaults, dirs, '],
  [{ constructor: 1 }, 'are defaults, dirs, strict, isolateNuxt, isolatePinia, autoMountAndUnMount, autoClearUnused.'],
  [{ isolateNuxt: 'off' }, 'cacheStore.isolateNuxt in nuxt.config must be true or false'],
  [{ isolatePinia: 0 }, 'cacheStore.isolatePinia in nuxt.config must be true or false'],
  [{ gcTime: 5 }, 'Fix: Write cacheStore: { defaults: { gcTime } }.'],
  [{ refetchInterval: 5 }, 'Pass it to a definition'],
  [{ defaults: [] }, 'cacheStore.defaults in nuxt.config must be an object'],
  [{ defaults: null }, 'must be an object, such as { staleTime: 60_000 }, not null'],
  [{ defaults: { staletime: 5 } }, 'cacheStore.defaults.staletime in nuxt.config is not an option. Fix: The options are gcTime, max, staleTime, timeout.'],
  [{ defaults: { maxPages: 5 } }, 'Pass it to a definition: defineListStore('],
  [{ defaults: { autoClearUnused: true } }, 'Fix: Write cacheStore: { autoClearUnused }.'],
  [{ defaults: { gcTime: '5m' } }, 'cacheStore.defaults.gcTime in nuxt.config must be a number of milliseconds from 0, or Infinity, not "5m"'],
  [{ defaults: { staleTime: NaN } }, 'not NaN'],
  [{ defaults: { timeout: 0 } }, 'from 1, or Infinity, not 0'],
  [{ defaults: { max: 1.5 } }, 'must be a whole number from 0, or Infinity, not 1.5'],
  [{ dirs: 'stores' }, 'cacheStore.dirs in nuxt.config must be a list of folders'],
  [{ strict: 1 }, 'cacheStore.strict in nuxt.config must be true or false, not 1'],
  [{ dirs: [''] }, 'must be a list of folders'],
  [{ autoClearUnused: 'false' }, 'must be true or false, not "false"'],
])('names the mistake in %j', (options, message) => {
  expect(() => checkModuleOptions(options)).toThrow(message)
})

it('takes good options', () => {
  expect(() => checkModuleOptions({ dirs: [], strict: true, autoClearUnused: false, autoMountAndUnMount: undefined })).not.toThrow()
  expect(() => checkModuleOptions({ defaults: { gcTime: 0, max: Infinity, staleTime: undefined, timeout: 1 } })).not.toThrow()
})
