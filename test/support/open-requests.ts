// Requests that overlap, each with an entry and a Pinia store that hold its visitor's name.
import * as plainPinia from 'pinia'
import { onTestFinished } from 'vitest'
import { ref } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { getRequests } from '../../src/runtime/core/current-registry.ts'
import { defineCacheStore } from '../../src/runtime/index.ts'
import { wrapPinia } from '../../src/runtime/nuxt/wrap-pinia.ts'
import { callingRequest } from '../../src/runtime/server/caller.ts'
import { startServer } from './requests.ts'

export const { createPinia, defineStore, setActivePinia } = wrapPinia(plainPinia)

export const useOwner = defineCacheStore(() => ({ name: ref('') }), { name: 'owner' })
export const ownerName = () => useOwner().get(1).name
export const useUser = defineStore('user', { state: () => ({ name: '' }) })

/** A request that stays open until `end`, or the end of the test. `run` calls a function in its async context. */
export function openRequest(server: ReturnType<typeof startServer>, name: string) {
  const ending = Promise.withResolvers()
  let opened
  let inSetup = () => {}
  const done = server.request(({ app, registry }) => {
    const request = callingRequest()
    useOwner().get(1).name = useUser().name = name
    opened = { app: app.provide('name', name), registry, request, run: fn => getRequests().run(request, fn) }
    return ending.promise
  }, { plugins: [createPinia()], setup: () => (inSetup(), () => null) })

  async function end() {
    ending.resolve()
    await done
  }
  async function underComponent(fn) {
    let result
    inSetup = () => result = fn()
    await renderToString(opened.app)
    return result
  }
  onTestFinished(end)
  return { ...opened, end, underComponent }
}

export function openTwo(options = {}) {
  const server = startServer(options)
  return [openRequest(server, 'Ada'), openRequest(server, 'Bob')]
}
