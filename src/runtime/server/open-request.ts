import type { Registry } from '../core/model'
import type { NitroRequests, ServerRequest } from './requests'

/** What a server knows of one of its events, and can do for it. */
export interface Host<Event> {
  /** Calls `listener` when the client disconnects before the response is done, or at once if it has. */
  onDisconnect: (event: Event, listener: () => void) => void
  feedsCache: (event: Event) => boolean
  /** The host's own `waitUntil`, if it has one. */
  waitUntil: (event: Event, promise: Promise<void>) => void
  captureError: (event: Event | undefined, error: unknown) => void
}

/** The status of a request that its client closed. */
export const VISITOR_LEFT = 499

/** A request's life. Every request makes one, so it is a class, and does nothing until it is asked. */
export class OpenRequest<Event = unknown> implements ServerRequest {
  // `declare` and `private`, because Nitro compiles a class field to a call and a `#field` to a WeakMap, at 2% of a
  // small page.
  declare registry?: Registry
  declare endStream?: () => void
  declare holds: number
  declare readonly cleanups: (() => void)[]
  /** For an island or an error page: the request whose visitor it is rendered for. */
  declare page?: ServerRequest

  declare private readonly requests: NitroRequests
  declare private readonly host: Host<Event>
  declare private event?: Event
  declare private listeners?: (() => void)[]
  declare private left: boolean

  constructor(requests: NitroRequests, host: Host<Event>, event: Event) {
    this.holds = 0
    this.cleanups = []
    this.requests = requests
    this.host = host
    this.event = event
    this.left = false
  }

  /** Keeps the request from ending, until a matching `release`. */
  hold(): void {
    this.holds++
  }

  release(): void {
    // A request that has expired has no holds left.
    if (!this.holds || --this.holds) return
    // A timer or a pooled socket can keep the async context, and so this object, for long.
    this.event = this.listeners = this.page = undefined
    if (this.cleanups.length) this.requests.run(this, () => this.cleanups.splice(0).forEach(cleanup => cleanup()))
  }

  holdUntil(promise: unknown): void {
    const release = (): void => this.release()
    this.hold()
    Promise.resolve(promise).then(release, release)
  }

  /** Holds the request until `endStream`. */
  startStream(): void {
    this.hold()
    this.endStream = () => {
      this.endStream = undefined
      this.release()
    }
  }

  /** Runs `handle` in the request's async context, and holds the request meanwhile. */
  async serve<T>(handle: () => T): Promise<Awaited<T>> {
    this.hold()
    try {
      if (this.requests.starting) await this.requests.starting
      return await this.requests.run(this, handle)
    }
    catch (error) {
      this.endStream?.()
      throw error
    }
    finally {
      this.release()
    }
  }

  whenVisitorLeaves(listener: () => void): void {
    const event = this.event
    if (this.left) return this.requests.run(this, listener)
    if (this.listeners) return void this.listeners.push(listener)
    if (!event) return

    this.listeners = [listener]
    if (this.host.feedsCache(event)) return
    if (this.page) this.page.whenVisitorLeaves(() => this.leave())
    else this.host.onDisconnect(event, () => this.leave())
  }

  keepAlive(): void {
    if (this.event) this.host.waitUntil(this.event, new Promise(resolve => this.cleanups.push(resolve)))
  }

  expire(): void {
    try {
      this.leave()
    }
    finally {
      this.holds = 1
      this.release()
    }
  }

  captureError(error: unknown): void {
    this.host.captureError(this.event, error)
  }

  /** Whether the error only says that the visitor left. Nobody is there to see an error page. */
  isAbandonment(error: unknown): boolean {
    const { status, statusCode = status } = Object(error) as { status?: number, statusCode?: number }
    return this.left && statusCode === VISITOR_LEFT
  }

  private leave(): void {
    if (!this.holds) return
    this.left = true
    for (const listener of this.listeners?.splice(0) ?? []) this.requests.run(this, listener)
  }
}
