// The format of `payload.cacheStores`, as docs/ssr.md describes it. Prerendered and cached pages outlive
// a release, so a change needs a new version and a reader for the old one.
import type { Saved } from '../core/model'

export const PAYLOAD_VERSION = 1

export interface StorePayload {
  /** The ids alive at the end of the render, oldest first. */
  ids: unknown[]
  /** How many of them existed at the server's first `has`, `ids` or `forEach`. Absent when that is all of them. */
  known?: number
  /** What entries have besides their id, by index in `ids`. */
  saved?: Map<number, Saved>
}

export interface CacheStoresPayload {
  version: number
  stores: Map<string, StorePayload>
}
