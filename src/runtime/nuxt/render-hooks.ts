import type { OpenRequest } from '../server/open-request'
import { requestOfEvent } from '../server/requests'
import { filterCapturedErrors } from './nitro-internals'
import type { CapturesErrors } from './nitro-internals'

/** Nuxt's hooks in Nitro. Nuxt 3 has no streaming, and never calls the second. */
export interface RenderHooks {
  hook: (
    name: 'render:html' | 'render:html:close',
    listener: (html: unknown, context: { event: unknown, streaming?: boolean }) => void,
  ) => void
}

export function requestOf(event: unknown): OpenRequest | undefined {
  return requestOfEvent(event) as OpenRequest | undefined
}

/** A handler can return before its streamed body is rendered. */
export function holdStreams(hooks: RenderHooks): void {
  hooks.hook('render:html', (_html, { event, streaming }) => {
    if (streaming) requestOf(event)?.startStream()
  })
  hooks.hook('render:html:close', (_html, { event }) => requestOf(event)?.endStream?.())
}

/** That a visitor has left is no error to report. */
export function ignoreAbandonments(nitroApp: CapturesErrors): void {
  filterCapturedErrors(nitroApp, (error, event) => !requestOf(event)?.isAbandonment(error))
}
