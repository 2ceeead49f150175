import type { LoadError } from '../types'
import { createError, isNuxtError } from '#app'

/**
 * The error of a failed load, for the page. A failed fetch's message holds its URL, and any other may hold worse, so only
 * `createError` keeps its own. A response's status and body travel, as they do for `useFetch`.
 */
export function publicError(reason: unknown): Error {
  if (isNuxtError(reason)) return reason
  const { name, statusCode, statusMessage, data } = Object(reason) as LoadError
  const message = import.meta.dev && reason instanceof Error ? reason.message : 'The data could not be loaded.'
  if (typeof statusCode !== 'number') return createError({ statusCode: 500, message })
  return createError({ statusCode, statusMessage, message, data: name === 'FetchError' ? data : undefined })
}
