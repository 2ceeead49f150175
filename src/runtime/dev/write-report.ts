// What only the server can tell DevTools about a page. It travels beside the stores, in development only.
import { stringify } from 'devalue'
import { toRaw } from 'vue'
import { encodeId, keyOf } from '../core/ids'
import type { Payload, StorePayload } from '../hydration/page'
import { dataKeyOf } from '../hydration/payload-data'
import type { DataColumns } from '../hydration/payload-data'
import type { CacheStoresPayload } from '../nuxt/payload-format'
import type { Reducers } from '../nuxt/write-payload'
import { REPORT } from './server-report'
import type { PayloadSize, ServerReport } from './server-report'
import type { TimelineEvent } from './timeline'

/**
 * Serialises the store's parts alone, and then each id's. In the page, a value that several of them share is written
 * once.
 */
function measure(name: string, { ids, saved }: StorePayload, payload: Payload, reducers: Reducers): PayloadSize {
  const bytesOf = (parts: unknown[]): number =>
    new TextEncoder().encode(
      stringify(
        parts.filter(part => part !== undefined),
        reducers,
      ),
    ).length
  const columns = payload.data[dataKeyOf(name)] as DataColumns | undefined
  const tables = [...(columns?.values() ?? [])].map(
    ([loaded, values]) => new Map(loaded.map((id, index) => [keyOf(id), values[index]])),
  )
  const piniaStates = ids.map((_id, index) => {
    const key = saved?.get(index)?.pinia
    return key === undefined ? undefined : payload.pinia?.[key]
  })
  return {
    total: bytesOf([name, ids, saved, columns, ...piniaStates]),
    byId: new Map(
      ids.map((id, index) => [
        encodeId(id),
        bytesOf([id, saved?.get(index), piniaStates[index], ...tables.map(table => table.get(keyOf(id)))]),
      ]),
    ),
  }
}

function createReport(payload: Payload, timeline: TimelineEvent[], reducers: Reducers): ServerReport {
  const { stores } = payload.cacheStores as CacheStoresPayload
  const sizes = new Map<string, PayloadSize>()
  for (const [name, store] of stores) {
    try {
      sizes.set(name, measure(name, store, payload, reducers))
    }
    catch {
      // Nuxt fails on the same value, and says where it is.
    }
  }
  // The ids of a store that stays on the server stay there too, and so does the text of every error.
  const sent = timeline.filter(event => event.stores.every(store => stores.has(store as string)))
  return { sizes, timeline: sent.map(event => ({ ...event, error: undefined })) }
}

/** Adds the report to a payload that has stores. Like them, it is worked out only if the payload is sent. */
export function writeReport(payload: Payload, timeline: TimelineEvent[], reducers: Reducers): void {
  if (!('cacheStores' in payload)) return
  let report: ServerReport | undefined
  Object.defineProperty(toRaw(payload), REPORT, {
    enumerable: true,
    configurable: true,
    get: () => (report ??= createReport(payload, timeline, reducers)),
  })
}
