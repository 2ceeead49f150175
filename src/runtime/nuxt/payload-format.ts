// The format of `payload.cacheStores`, as docs/payload.md describes it. Prerendered and cached pages outlive
// a release, so a change needs a new version and a reader for the old one.
import type { StorePayload } from '../hydration/page'

export const PAYLOAD_VERSION = 2

/** The versions differ only in where entry data and its errors lie. hydration/payload-data.ts reads both. */
export const READABLE_VERSIONS: unknown[] = [1, 2]

export interface CacheStoresPayload {
  version: number
  stores: Map<string, StorePayload>
}
