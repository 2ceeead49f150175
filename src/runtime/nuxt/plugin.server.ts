import { refuseIfFailed } from '../compatibility/check'
import { checkNuxt } from '../compatibility/nuxt'
import { checkVue } from '../compatibility/vue-reactivity'
import { sharedComputedCheck } from '../compatibility/vue-server'
import { getRequests } from '../core/current-registry'
import { fail } from '../core/diagnostics'
import type { Registry } from '../core/model'
import { openRegistry } from '../server/request-registry'
import { requestOfEvent } from '../server/requests'
import type { NitroRequests } from '../server/requests'
import { withCreatorWrapper } from './creator-wrapper'
import { hideVisitorIfCached } from './guest-page'
import { logRefusal } from './log-refusal'
import { appScope, createContextRunner, payloadReducers } from './nuxt-internals'
import { createPublicError } from './public-error'
import { isolateNuxtContext } from './request-context'
import { writePayload } from './write-payload'
import { defineNuxtPlugin, tryUseNuxtApp } from '#app'
import type { NuxtApp, Plugin } from '#app'
import { asyncContext, isolateNuxt, options, strict, versions } from '#build/cache-store-options.mjs'

/** For development on a runtime with no AsyncLocalStorage. */
function registryOfNuxtContext(): Registry | undefined {
  return requestOfEvent(tryUseNuxtApp()?.ssrContext?.event)?.registry
}

function setUpRequest(nuxtApp: NuxtApp): void {
  const requests = getRequests<NitroRequests>()
  const { event } = nuxtApp.ssrContext!
  refuseIfFailed('Nitro', versions.nitro, requests?.failedHostChecks?.(event) ?? [])
  const request = requestOfEvent(event)
  if (!requests || !request?.holds) return fail('unsupported-server')
  if (!requests.mayRender) fail('no-async-context')
  if (!requests.followsAwaits) requests.current = registryOfNuxtContext
  else if (requests.request() !== request) fail('foreign-render')
  checkVue(sharedComputedCheck)
  checkNuxt(nuxtApp)
  hideVisitorIfCached(event)

  const publicError = createPublicError(nuxtApp, request)
  const registry = openRegistry(
    requests,
    request,
    { app: nuxtApp.vueApp, appScope: appScope(nuxtApp), options, publicError },
    { run: withCreatorWrapper(nuxtApp.vueApp, createContextRunner(nuxtApp)), strict },
  )
  if (isolateNuxt) isolateNuxtContext(nuxtApp, asyncContext)

  registry.onError = failure => nuxtApp.callHook('cache-store:error', failure)

  // Pinia declares its hook ahead of every plugin's setup, so its state is in the payload by now.
  nuxtApp.hook('app:rendered', () => writePayload(registry, nuxtApp.payload, payloadReducers(nuxtApp)))
  // A stream that fails or is cancelled never reaches its closing hook.
  nuxtApp.hooks.hook('app:error', () => request.endStream?.())
}

const plugin: Plugin = defineNuxtPlugin({
  name: 'nuxt-cache-store',
  // Before any plugin of the app (-20).
  order: -25,
  setup: nuxtApp => logRefusal(() => setUpRequest(nuxtApp as NuxtApp)),
})

export default plugin
