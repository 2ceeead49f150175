// Keeps `useNuxtApp()` to the calling request. Outside a component Nuxt answers from a process-wide variable, which
// holds a request's app for as long as that request's middleware or plugin awaits.
import { failedChecks, refuseIfFailed } from '../compatibility/check'
import type { Check } from '../compatibility/check'
import { injectedRegistry } from '../core/current-registry'
import { outsideComponent, withComponentOf } from '../core/vue-internals'
import { callingRequest, isForeign, requestOfApp, trackedRequests } from '../server/caller'
import { emptyRequest, requestOfEvent } from '../server/requests'
import { filterContext } from './nuxt-internals'
import { tryUseNuxtApp } from '#app'
import type { NuxtApp } from '#app'

// A fact about the installed Nuxt, and none about a request.
let isInstalled = false

function isUsable(nuxtApp: NuxtApp | null | undefined): nuxtApp is NuxtApp {
  if (!nuxtApp) return false
  // Nuxt's first plugins run before ours has bound the app.
  return !isForeign(requestOfApp(nuxtApp.vueApp) ?? requestOfEvent(nuxtApp.ssrContext?.event))
}

/**
 * The app for a call to which Nuxt has no answer, or a foreign one. Only `runWithContext` and `asyncContext` supply
 * one: in a queue that requests share, the app of the async context would turn Nuxt's error into a leak.
 */
function suppliedApp(hasAsyncContext: boolean): NuxtApp | null {
  if (!trackedRequests()) return null
  const registry = outsideComponent(injectedRegistry) ?? (hasAsyncContext ? callingRequest()?.registry : undefined)
  const nuxtApp = registry?.app?.$nuxt as NuxtApp | undefined
  return isUsable(nuxtApp) ? nuxtApp : null
}

/** Asks for the app as another request would: once through Nuxt's context, and once through a current component. */
function checkIsolation({ vueApp, versions }: NuxtApp): void {
  const findsNoApp = (internals: string, ask: () => unknown): Check =>
    ({ internals, affects: 'keeping one request\'s app from another', option: 'isolateNuxt', works: () => !ask() })
  trackedRequests()?.run(emptyRequest(), () => refuseIfFailed('Nuxt', versions?.nuxt, failedChecks([
    findsNoApp('how useNuxtApp() reads its context', () => outsideComponent(tryUseNuxtApp)),
    findsNoApp('how useNuxtApp() reads the current component', () => withComponentOf(vueApp, tryUseNuxtApp)),
  ])))
}

/** Call it in a plugin. The first call changes Nuxt's context for the process, and throws if that has no effect. */
export function isolateNuxtContext(nuxtApp: NuxtApp, hasAsyncContext: boolean): void {
  if (isInstalled) return
  filterContext(nuxtApp, found => isUsable(found) ? found : suppliedApp(hasAsyncContext))
  checkIsolation(nuxtApp)
  isInstalled = true
}
