// The format of the server's report to DevTools, and the browser's end of it.
import type { TimelineEvent } from './timeline'

/** Its key in the payload. */
export const REPORT = 'cacheStoreReport'

/** In bytes, before compression. */
export interface PayloadSize {
  total: number
  /** By encoded id. */
  byId: Map<string, number>
}

export interface ServerReport {
  /** By the store's name. */
  sizes: Map<string, PayloadSize>
  timeline: TimelineEvent[]
}

/** Moves the report out of the payload. A page that the server did not render has an empty one. */
export function takeReport(payload: object): ServerReport {
  const report: ServerReport | undefined = Reflect.get(payload, REPORT)
  Reflect.deleteProperty(payload, REPORT)
  return report ?? { sizes: new Map(), timeline: [] }
}
