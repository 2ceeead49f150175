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
  /**
   * Calls `listener`, in the request's context, when the client disconnects before the response is done,
   * or at once if it has. It never does for a render that feeds a cache, which others wait for.
   */
  whenVisitorLeaves: (listener: () => void) => void
  /** Asks the host to let the request run to its end, even if the connection is reset. */
  keepAlive: () => void
  /** Ends the request whatever holds it, after telling those who listen for the visitor. */
  expire: () => void
  /** Gives an error to Nitro's `error` hook. */
  captureError: (error: unknown) => void
}

const nothing = (): void => {}

/** A request that owns nothing. To code that runs in it, every app, entry and Pinia is another request's. */
export function emptyRequest(): ServerRequest {
  const methods = { whenVisitorLeaves: nothing, keepAlive: nothing, expire: nothing, captureError: nothing }
  return { holds: 0, cleanups: [], ...methods }
}

export interface NitroRequests extends Requests {
  /** The request that the calling code belongs to. It may have ended, or have no registry. */
  request: () => ServerRequest | undefined
  /** Counts the calls of `request` and `current`. Code that has not raised it gives every request the same result. */
  lookUps: number
  /** Runs `fn`, and all that it starts, as part of the request. */
  run: <T>(request: ServerRequest, fn: () => T) => T
  /** The requests that have an app and have not ended, oldest first, each with the time when it got the app. */
  rendering: Map<ServerRequest, number>
  /** `false` when the runtime has no real AsyncLocalStorage. It is settled before any app renders. */
  followsAwaits: boolean
  /** `false` on a production server whose runtime has no AsyncLocalStorage. */
  mayRender: boolean
  /** Set while the runtime's own AsyncLocalStorage is being looked for. Requests wait for it. */
  starting?: Promise<void>
  /** The internals of Nitro that have not worked, as far as the request of this event shows. */
  failedHostChecks?: (event: unknown) => { internals: string, affects: string, onlyWarns?: boolean }[]
}

/** Where a request's event and app keep it. Nitro's bundle and the app's bundle each have a copy of this file. */
export const REQUEST: unique symbol = Symbol.for('nuxt-cache-store:request')

export interface RequestEvent {
  context: { [REQUEST]?: ServerRequest }
}

export function requestOfEvent(event: unknown): ServerRequest | undefined {
  return (event as RequestEvent | undefined)?.context?.[REQUEST]
}
