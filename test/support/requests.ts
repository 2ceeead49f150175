// Requests and pages for unit tests: our real Nitro plugin, registry and payload code, without building an app.
import { EventEmitter } from 'node:events'
import { parse, stringify } from 'devalue'
import { onTestFinished, vi } from 'vitest'
import { createSSRApp, effectScope, isReactive, isRef, isShallow, reactive, shallowRef, toRaw } from 'vue'
import type { Plugin } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { defaultRegistry, setDefaultRegistry } from '../../src/runtime/core/registry.ts'
import { getRequests, REQUESTS } from '../../src/runtime/core/current-registry.ts'
import isolateRequests from '../../src/runtime/nuxt/nitro-plugin.ts'
import { readPayload } from '../../src/runtime/nuxt/read-payload.ts'
import { createPiniaSilencer } from '../../src/runtime/pinia/inert-watchers.ts'
import { openRegistry } from '../../src/runtime/server/request-registry.ts'
import { REQUEST } from '../../src/runtime/server/requests.ts'
import { writePayload } from '../../src/runtime/nuxt/write-payload.ts'

export function stopServer() {
  Reflect.deleteProperty(globalThis, REQUESTS)
}

const reducers = { ShallowRef: value => isRef(value) && isShallow(value) && [value.value], Reactive: value => isReactive(value) && toRaw(value) }
const revivers = { ShallowRef: ([value]) => shallowRef(value), Reactive: reactive }

export function startServer({ strict = true } = {}) {
  const hooks = {}
  const waitUntil = vi.fn()
  const nitro = {
    h3App: { handler: async (event) => {
      hooks.request(event)
      return event.handle(event)
    } },
    hooks: { hook: (name, listener) => hooks[name] = listener },
  }
  isolateRequests(nitro)

  /** A request that renders no page, as a Nitro route's. */
  const route = handle => nitro.h3App.handler({ context: {}, node: { res: new EventEmitter() }, waitUntil, handle })

  /** A request with an app. `handle` runs where a plugin or a plain helper would. */
  const request = (handle, { setup = () => () => null, plugins = [] as Plugin[] } = {}) => route((event) => {
    const app = createSSRApp({ setup })
    for (const plugin of plugins) app.use(plugin)
    const fields = { app, appScope: effectScope(), publicError: reason => reason?.statusCode ? { statusCode: reason.statusCode } : 'masked' }
    return handle({
      app,
      event,
      leave: () => event.node.res.emit('close'),
      registry: openRegistry(getRequests(), event.context[REQUEST], fields, {
        run: createPiniaSilencer(app, fn => fn()),
        strict,
      }),
    })
  })

  /** Renders a page. Returns its HTML and its payload, as the browser would parse it. */
  const render = (setup, { plugins = [] as Plugin[], before = () => {} } = {}) => request(async ({ app, registry }) => {
    await before()
    const html = await renderToString(app)
    const payload = { data: {}, pinia: app.config.globalProperties.$pinia?.state.value }
    writePayload(registry, payload, reducers)
    return { html, text: html.replace(/<[^>]*>/g, ''), payload: parse(stringify(payload, reducers), revivers) }
  }, { setup, plugins })

  return { hooks, waitUntil, route, request, render }
}

/** Turns the process into a browser that got this payload, and is hydrating. */
export function openPage(payload, { app = undefined, prerendered = {} } = {}) {
  stopServer()
  setDefaultRegistry(undefined)
  let onResolve
  const nuxtApp = { payload, static: { data: prerendered }, isHydrating: true, hook: (_name, listener) => onResolve = listener }
  Object.assign(defaultRegistry(), { app }, readPayload(nuxtApp))
  return function endHydration() {
    nuxtApp.isHydrating = false
    onResolve()
  }
}

/** Hydrates the server's HTML. A mismatch is a warning, which fails the test. */
export function hydrate(html, setup, ...plugins: Plugin[]) {
  const element = document.createElement('div')
  element.innerHTML = html
  const app = createSSRApp({ setup })
  for (const plugin of plugins) app.use(plugin)
  app.mount(element)
  onTestFinished(() => app.unmount())
  return { element, text: () => element.textContent }
}
