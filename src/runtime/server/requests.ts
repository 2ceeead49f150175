import type { Registry } from '../core/model'
import type { Requests } from '../core/current-registry'

/** One HTTP request, from Nitro's side. It ends when its last hold is released. */
export interface ServerRequest {
  /** The registry of the app that renders now. An error page can be a request's second app. */
  registry?: Registry
  holds: number
  /** Runs when the request ends. */
  cleanups: (() => void)[]
  /** Set while a streamed body is being rendered. */
  endStream?: () => void
}

export interface NitroRequests extends Requests {
  /** Runs `fn`, and all that it starts, as part of the request. */
  run: <T>(request: ServerRequest, fn: () => T) => T
  /** `false` once the runtime's AsyncLocalStorage has proved to be a stub. */
  followsAwaits: boolean
}

/** Where a request's event keeps it. Nitro's bundle and the app's bundle each have a copy of this file. */
export const REQUEST: unique symbol = Symbol.for('nuxt-cache-store:request')

export interface RequestEvent {
  context: { [REQUEST]?: ServerRequest }
}
