import { clearRegistry } from '../core/clear'
import { fail } from '../core/diagnostics'
import type { Registry, Server } from '../core/model'
import { createRegistry } from '../core/registry'
import { getRequests } from '../core/server'
import { outsideServerSetup } from '../core/vue-internals'
import { appScope, createContextRunner, payloadReducers } from './nuxt-internals'
import { REQUEST } from './requests'
import type { NitroRequests, RequestEvent } from './requests'
import { writePayload } from './write-payload'
import { createError, defineNuxtPlugin, isNuxtError, tryUseNuxtApp } from '#app'
import type { NuxtApp, Plugin } from '#app'
import { options } from '#build/cache-store-options.mjs'

/** A failed fetch's message holds its URL, and any other may hold worse. Only `createError` is meant for the page. */
function publicError(error: unknown): Error {
  if (isNuxtError(error)) return error
  const { statusCode = 500 } = Object(error) as { statusCode?: number }
  return createError({ statusCode, message: import.meta.dev && error instanceof Error ? error.message : 'The data could not be loaded.' })
}

function registryOfNuxtContext(): Registry | undefined {
  return (tryUseNuxtApp()?.ssrContext?.event as RequestEvent | undefined)?.context[REQUEST]?.registry
}

const plugin: Plugin = defineNuxtPlugin({
  name: 'nuxt-cache-store',
  // Before any plugin of the app (-20).
  order: -25,
  setup(app) {
    const nuxtApp = app as NuxtApp
    const requests = getRequests<NitroRequests>()
    const request = (nuxtApp.ssrContext!.event as RequestEvent).context[REQUEST]
    if (!requests || !request?.holds) return fail('unsupported-server')
    if (!requests.followsAwaits) requests.current = registryOfNuxtContext

    const inNuxtContext = createContextRunner(nuxtApp)
    let closed = false
    const server: Server = {
      run: fn => outsideServerSetup(() => inNuxtContext(fn)),
      guard(definition) {
        const current = requests.current()
        if (current === registry) return
        if (closed) fail('request-ended', definition)
        // Nuxt's context is empty after an await, where a handle must keep working.
        if (current || requests.followsAwaits) fail('foreign-request', definition)
      },
      publicError,
    }
    const registry = request.registry = createRegistry({ app: nuxtApp.vueApp, options, endless: appScope(nuxtApp), server })

    request.cleanups.push(() => {
      // Clean-ups may still use their handles, but can make no entry.
      request.registry = registry
      server.ended = true
      clearRegistry(registry)
      registry.stores.clear()
      request.registry = undefined
      closed = true
    })

    // Added once the plugins have run, so that the hooks which they added come first.
    nuxtApp.hooks.hook('app:created', () => {
      nuxtApp.hooks.hook('app:rendered', () => writePayload(registry, nuxtApp.payload, payloadReducers(nuxtApp)))
    })
    // A stream that fails or is cancelled never reaches its closing hook.
    nuxtApp.hooks.hook('app:error', () => request.endStream?.())
  },
})

export default plugin
