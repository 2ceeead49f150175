// Every use of a Nuxt internal is here. The isolation, lifetime and payload tests in test/e2e fail when one changes.
import { executeAsync, getContext } from 'unctx'
import type { EffectScope } from 'vue'
import type { Runner } from '../core/model'
import type { NuxtApp } from '#app'

type Reducers = Record<string, (value: unknown) => unknown>

/** The scope of plugins and middleware. */
export function appScope(nuxtApp: NuxtApp): EffectScope {
  return nuxtApp._scope
}

/** The data of the prerendered or cached route that the browser is going to. */
export function routeDataOf(nuxtApp: NuxtApp): Record<string, unknown> {
  return nuxtApp.static.data
}

export function payloadReducers(nuxtApp: NuxtApp): Reducers {
  const context = nuxtApp.ssrContext as unknown as Record<string, Reducers>
  return context['~payloadReducers'] ?? context._payloadReducers!
}

/**
 * A function that runs code in the app's context on the server, and then puts the caller's context back.
 * `nuxtApp.runWithContext` returns a promise, clears the caller's context, and leaves its own behind after a throw.
 */
export function createContextRunner(nuxtApp: NuxtApp): Runner {
  const context = getContext<NuxtApp>(nuxtApp._id)
  let inside = false
  return (fn) => {
    if (inside) return fn()
    const restore = context.tryUse() && executeAsync(async () => {})[1]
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
