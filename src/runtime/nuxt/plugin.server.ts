import { fail } from '../core/diagnostics'
import type { Registry } from '../core/model'
import { getRequests } from '../core/current-registry'
import { outsideServerSetup } from '../core/vue-internals'
import { appScope, createContextRunner, payloadReducers } from './nuxt-internals'
import { openRegistry } from '../server/request-registry'
import { REQUEST } from '../server/requests'
import type { NitroRequests, RequestEvent } from '../server/requests'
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
    const registry = openRegistry(
      requests,
      request,
      { app: nuxtApp.vueApp, options, endless: appScope(nuxtApp) },
      { run: fn => outsideServerSetup(() => inNuxtContext(fn)), publicError },
    )

    // Pinia declares its hook ahead of every plugin's setup, so its state is in the payload by now.
    nuxtApp.hook('app:rendered', () => writePayload(registry, nuxtApp.payload, payloadReducers(nuxtApp)))
    // A stream that fails or is cancelled never reaches its closing hook.
    nuxtApp.hooks.hook('app:error', () => request.endStream?.())
  },
})

export default plugin
