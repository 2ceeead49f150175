// Every use of a Nuxt internal is here. The isolation, lifetime and payload tests in test/e2e fail when one changes,
// and so do test/e2e/suites/context.ts and test/e2e/suites/errors.ts. compatibility/nuxt.ts reports a change, except of
// `static.data`, which Nuxt documents, and of h3's marks, without which an error's message is only hidden.
import { executeAsync, getContext } from 'unctx'
import type { EffectScope } from 'vue'
import type { Runner } from '../core/model'
import type { NuxtApp } from '#app'

type Reducers = Record<string, (value: unknown) => unknown>

/** The scope of plugins and middleware. On a server, the current scope of a plugin can be another request's. */
export function appScope(nuxtApp: NuxtApp): EffectScope {
  return nuxtApp._scope
}

/** The data of the prerendered or cached route that the browser is going to. */
export function routeDataOf(nuxtApp: NuxtApp): Record<string, unknown> {
  return nuxtApp.static.data
}

export function payloadReducers(nuxtApp: NuxtApp): Reducers | undefined {
  const context = nuxtApp.ssrContext as unknown as Record<string, Reducers>
  return context['~payloadReducers'] ?? context._payloadReducers
}

/** Whether h3 made the error, on purpose and with a status. Each of its two majors has its own mark. */
export function isHttpError(value: unknown): value is Error {
  if (!(value instanceof Error) || !('unhandled' in value) || value.unhandled) return false
  return '__h3_error__' in value.constructor || value.name === 'HTTPError'
}

type TryUse = () => NuxtApp | null | undefined

// On the context, which outlives this module when a dev server loads it again.
const UNFILTERED: unique symbol = Symbol.for('nuxt-cache-store:unfiltered')

/** Where Nuxt keeps the current app, for calls outside a component. There is one for the process. */
function contextOf(nuxtApp: NuxtApp): ReturnType<typeof getContext<NuxtApp>> & { [UNFILTERED]?: TryUse } {
  return getContext<NuxtApp>(nuxtApp._id)
}

/** From now on, `tryUseNuxtApp()` outside a component gives what `filter` makes of Nuxt's own answer. */
export function filterContext(nuxtApp: NuxtApp, filter: (found: ReturnType<TryUse>) => NuxtApp | null): void {
  const context = contextOf(nuxtApp)
  const tryUse = context[UNFILTERED] ??= context.tryUse
  context.tryUse = () => filter(tryUse())
}

/**
 * A function that runs code in the app's context on the server, and then puts the caller's context back.
 * `nuxtApp.runWithContext` returns a promise, clears the caller's context, and leaves its own behind after a throw.
 */
export function createContextRunner(nuxtApp: NuxtApp): Runner {
  const context = contextOf(nuxtApp)
  let inside = false
  return (fn) => {
    if (inside) return fn()
    const restore = (context[UNFILTERED] ?? context.tryUse)() && executeAsync(async () => {})[1]
    // `set` makes the context outlast a `runWithContext` inside `fn`; `call` covers `experimental.asyncContext`.
    context.set(nuxtApp, true)
    inside = true
    try {
      return context.call(nuxtApp, fn)
    }
    finally {
      inside = false
      context.unset()
      restore?.()
    }
  }
}
