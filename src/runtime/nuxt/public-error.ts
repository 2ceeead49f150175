// What a page may show of a load that failed on the server. A failed fetch's message holds its URL, and any other
// error's may hold worse.
import { effectScope, watch } from 'vue'
import { explain } from '../core/diagnostics'
import { statusOf } from '../core/http-status'
import type { Definition, Registry } from '../core/model'
import type { ServerRequest } from '../server/requests'
import type { LoadError } from '../types'
import { isHttpError } from './nuxt-internals'
import { withoutUrl } from './without-url'
import { createError, isNuxtError } from '#app'
import type { NuxtApp } from '#app'

const HIDDEN = 'The data could not be loaded.'

/** A response's status and body travel, as they do for `useFetch`. */
function withoutPrivateParts(reason: unknown): LoadError {
  const { name, statusMessage, statusText, data, request } = Object(reason) as LoadError & { request?: unknown }
  const message = import.meta.dev && reason instanceof Error ? reason.message : HIDDEN
  const statusCode = statusOf(reason)
  if (statusCode === undefined) return createError({ statusCode: 500, message })
  return createError({
    statusCode,
    statusMessage: withoutUrl(statusMessage ?? statusText, request),
    message,
    data: name === 'FetchError' ? withoutUrl(data, request) : undefined,
  })
}

/**
 * `load` rejects with the original error, and Nuxt's error page shows whatever `showError` is given. So a page error
 * that has one of these messages gets the public parts of that failure instead.
 */
function maskPageError(nuxtApp: NuxtApp, byMessage: Map<unknown, LoadError>): void {
  watch(() => nuxtApp.payload.error, (error) => {
    const shown = byMessage.get(error?.message)
    if (!shown) return
    for (const key of ['message', 'statusMessage', 'statusText', 'data'] as const) {
      // Nitro keeps the message of an unhandled error out of the page, and logs it.
      if (key === 'message' && error!.unhandled) continue
      Object.defineProperty(error, key, { value: shown[key], configurable: true, writable: true })
    }
  }, { flush: 'sync' })
}

/** Returns a request's `publicError`. Only an error that `createError` made keeps its message. */
export function createPublicError(nuxtApp: NuxtApp, request: ServerRequest): NonNullable<Registry['publicError']> {
  // The loads of a batch fail with one reason.
  let reported: Set<unknown> | undefined
  let byMessage: Map<unknown, LoadError> | undefined

  function report(reason: unknown, definition: Definition | undefined): void {
    if ((reported ??= new Set()).has(reason)) return
    reported.add(reason)
    console.error(explain('loader-failed', definition), reason)
    request.captureError(reason instanceof Error ? reason : new Error(HIDDEN, { cause: reason }))
  }

  function hideOnErrorPage(message: unknown, error: LoadError): void {
    if (!message) return
    // In a scope of its own, since another request's can be current.
    if (!byMessage) effectScope(true).run(() => maskPageError(nuxtApp, byMessage = new Map()))
    byMessage!.set(message, error)
  }

  return (reason, definition) => {
    if (isNuxtError(reason)) return reason
    if (isHttpError(reason)) return createError(reason)
    const error = withoutPrivateParts(reason)
    if (import.meta.dev) return error
    if (statusOf(reason) === undefined) report(reason, definition)
    hideOnErrorPage(typeof reason === 'string' ? reason : (Object(reason) as Error).message, error)
    return error
  }
}
