import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { expect, vi } from 'vitest'
import { createApp, defineComponent, effectScope, h, ref, watch } from 'vue'
import type { App, Plugin } from 'vue'
import { hasEffects } from '../../src/runtime/core/vue-internals.ts'
import { defaultRegistry, setDefaultRegistry } from '../../src/runtime/core/registry.ts'
import { endRegistry } from '../../src/runtime/core/store.ts'

const apps: App[] = []

export function unmountApps() {
  for (const app of apps.splice(0)) app.unmount()
}

/** Mounts a component made from a setup function. */
export function mount(setup, ...plugins: Plugin[]) {
  const element = document.createElement('div')
  const app = createApp({ setup })
  for (const plugin of plugins) app.use(plugin)
  app.mount(element)
  apps.push(app)
  return {
    app,
    text: () => element.textContent,
    unmount: () => apps.splice(apps.indexOf(app), 1)[0].unmount(),
  }
}

/** A component with an `id` prop. Its setup returns a function that gives its text. */
export function textComponent(setup) {
  return defineComponent({
    props: { id: { type: null, default: undefined } },
    setup(props) {
      const text = setup(props)
      return () => h('i', text())
    },
  })
}

/** Whether the calling code is in SSR setup, where Vue makes no queued watcher. */
export function isInServerSetup() {
  const scope = effectScope(true)
  scope.run(() => watch(ref(), () => {}))
  const isInert = !hasEffects(scope)
  scope.stop()
  return isInert
}

/** Runs `fn` in a new scope. */
export function inScope<T>(fn: () => T) {
  const scope = effectScope(true)
  return { result: scope.run(fn) as T, stop: () => scope.stop() }
}

/** Keeps a value on screen until the test ends. Returns the values that were rendered, which grows. */
export function show(read) {
  const seen = []
  mount(() => () => seen.push(read()) && null)
  return seen
}

export function expectCode(fn: () => unknown, code: string, ...words: string[]) {
  let error
  try {
    fn()
  }
  catch (caught) {
    error = caught
  }
  expect(error).toMatchObject({ code })
  for (const word of words) expect(error.message).toContain(word)
}

/** Waits for every pending promise callback and flush. */
export async function settle() {
  for (let turn = 0; turn < 30; turn++) await Promise.resolve()
}

export const after = (ms, value?) => new Promise(resolve => setTimeout(resolve, ms, value))

/** Moves the fake clock on, and waits for what follows from that. */
export const pass = ms => vi.advanceTimersByTimeAsync(ms).then(settle)

export async function collectGarbage() {
  setFlagsFromString('--expose-gc')
  const gc = runInNewContext('gc')
  for (let round = 0; round < 3; round++) {
    await new Promise(resolve => setTimeout(resolve))
    gc()
  }
}

/** Ends every store with its writes, so that the next test, or case of a property test, meets none of them. */
export function dropAllStores() {
  unmountApps()
  endRegistry(defaultRegistry())
  setDefaultRegistry(undefined)
}
