// A registry's recent batches, as plain data that keeps no record and no entry alive.
import { encodeId } from '../core/ids'
import type { Definition, Registry } from '../core/model'
import type { BatchOutcome } from '../data/batches'
import { describeError } from './inspector-values'

const MAX_BATCHES = 50

export interface Batch {
  /** The stores that asked, each by its name or, lacking one, its definition. `undefined` is a call outside a load. */
  askers: (string | Definition | undefined)[]
  side: 'server' | 'browser'
  ids: string[]
  state: 'pending' | 'done' | 'failed' | 'aborted'
  /** The ids that the answer lacked. */
  missing: string[]
  error?: string
  milliseconds?: number
}

export const askerOf = (definition: Definition | undefined): Batch['askers'][number] => definition?.name ?? definition

/** Adds each batch that the registry sends from now on to `log`, which it returns. The oldest ones drop out. */
export function logBatches(registry: Registry, log: Batch[] = []): Batch[] {
  registry.onBatch = (calls, signal) => {
    const ids = new Map(calls.map(({ key, id }) => [key, encodeId(id)]))
    const askers = [...new Set(calls.map(({ definition }) => askerOf(definition)))]
    const batch: Batch = { askers, side: registry.server ? 'server' : 'browser', ids: [...ids.values()], state: 'pending', missing: [] }
    if (log.push(batch) > MAX_BATCHES) log.shift()

    const start = performance.now()
    function end(result: Partial<Batch>): void {
      if (batch.state === 'pending') Object.assign(batch, result, { milliseconds: Math.round(performance.now() - start) })
    }
    signal.addEventListener('abort', () => end({ state: 'aborted' }))
    return (outcome: BatchOutcome) => {
      if ('error' in outcome) end({ state: 'failed', error: describeError(outcome.error) })
      else end({ state: 'done', missing: [...ids].filter(([key]) => !outcome.records.has(key)).map(([, id]) => id) })
    }
  }
  return log
}
