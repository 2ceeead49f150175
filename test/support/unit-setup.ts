// Runs before each file of unit tests, and starts each test with no registry, request or app.
import { afterEach, beforeEach } from 'vitest'
import { defineCacheStore, defineDataStore, defineRecordStore, defineStoreFamily } from '../../src/runtime/index.ts'
import { setServing } from '../../src/runtime/core/current-registry.ts'
import { defaultRegistry, setDefaultRegistry } from '../../src/runtime/core/registry.ts'
import { endSlot } from '../../src/runtime/core/slot.ts'
import { statesOfRegistry } from '../../src/runtime/cache/cache.ts'
import { stopServer } from './requests.ts'
import { unmountApps } from './unit.ts'

// Without a hook, Vue keeps every render event for three seconds, on a timer, in case DevTools arrives.
globalThis.__VUE_DEVTOOLS_GLOBAL_HOOK__ = { emit() {} }

beforeEach(() => {
  setDefaultRegistry(undefined)
  setServing(false)
  for (const define of [defineCacheStore, defineDataStore, defineRecordStore, defineStoreFamily]) define.resetGlobalDefaultOptions()
})

afterEach(() => {
  stopServer()
  unmountApps()
  // Or the poll for a source's readers would go on, with a later test's fake timers.
  for (const cleanup of [...defaultRegistry().cleanups]) cleanup()
  // A load that is still awaited would warn in a later test.
  for (const state of statesOfRegistry(defaultRegistry())) {
    if (state.waiter && !state.writes.length) endSlot(state.slot)
  }
})
