// What has lately happened to a registry's data, as plain values that keep no record and no entry alive.
import { Deletion } from '../cache/state'
import { addHooks, useFeature } from '../core/features'
import { encodeId, encodeKey } from '../core/ids'
import type { Definition, Registry, Store } from '../core/model'
import { EVERY_KEY } from '../core/slot'
import type { BatchCall, BatchOutcome } from '../loads/batches'
import type { DataRequest, RequestCause } from '../loads/request'
import { queueOf } from '../writes/write'
import type { Write } from '../writes/write'
import { describeError } from './inspector-values'

const MAX_EVENTS = 200

/** Calls of `setData` or `invalidate` that follow each other this closely (ms) are one event. */
const BURST = 20

export interface TimelineEvent {
  kind: 'load' | 'batch' | 'page' | 'write' | 'setData' | 'invalidation' | 'removal'
  /** Why it happened, in words. */
  cause: string
  /** Its stores, each by its name or, lacking one, its definition. `undefined` is a batch outside any store. */
  stores: (string | Definition | undefined)[]
  side: 'server' | 'browser'
  /** Empty for all of a store's ids. */
  ids: string[]
  state: 'pending' | 'done' | 'failed' | 'aborted'
  /** The ids that a batch's answer lacked. */
  missing: string[]
  error?: string
  /** How long its request took. */
  milliseconds?: number
}

const CAUSES: Record<RequestCause, string> = {
  read: 'read',
  refresh: 'refresh()',
  invalidate: 'invalidated',
  retry: 'retry',
  stale: 'stale, with a new user',
  focus: 'stale, on return',
  poll: 'refetchInterval',
  next: 'loadMore()',
  previous: 'loadPrevious()',
  write: 'mutate()',
  batch: 'called by hand',
}

export const nameOrDefinition = (definition: Definition | undefined): TimelineEvent['stores'][number] =>
  definition?.name ?? definition

const writeOf = (request: DataRequest | undefined): Write | undefined =>
  request?.state && queueOf(request.state).find(write => write.request === request)

function causeOf(request: DataRequest | undefined): string {
  const write = writeOf(request)
  if (!write) return CAUSES[request?.cause ?? 'batch']
  if (write.options.isMany) return write.deletes ? 'deleteMany()' : 'mutateMany()'
  return write.deletes ? 'deleteData()' : write.options.list ? 'insert()' : CAUSES.write
}

/** Adds what happens in the registry from now on to `log`, which it returns. The oldest events drop out. */
export function recordTimeline(registry: Registry, log: TimelineEvent[] = []): TimelineEvent[] {
  const eventOfLoad = new WeakMap<DataRequest, TimelineEvent>()
  let lastCallAt = -Infinity

  function add(fields: Pick<TimelineEvent, 'kind' | 'cause' | 'stores' | 'ids' | 'state'>): TimelineEvent {
    const event: TimelineEvent = { ...fields, side: registry.server ? 'server' : 'browser', missing: [] }
    if (log.push(event) > MAX_EVENTS) log.shift()
    return event
  }

  /** Returns a function that ends the event, once. */
  function time(event: TimelineEvent): (result: Partial<TimelineEvent>) => void {
    const start = performance.now()
    return (result) => {
      if (event.state !== 'pending') return
      Object.assign(event, result, { milliseconds: Math.round(performance.now() - start) })
    }
  }

  function addCall({ definition }: Store, kind: TimelineEvent['kind'], cause: string, key: unknown): void {
    const [last, store] = [log.at(-1), nameOrDefinition(definition)]
    const ids = key === EVERY_KEY ? [] : [encodeKey(key)]
    const isBurst = performance.now() - lastCallAt < BURST && last?.cause === cause && last.stores[0] === store
    lastCallAt = performance.now()
    if (isBurst && ids.length && last.ids.length) last.ids.push(...ids)
    else add({ kind, cause, stores: [store], ids, state: 'done' })
  }

  function addRequest(request: DataRequest, answer: Promise<unknown>): undefined {
    const { id, store: { definition } } = request.state.slot
    const kind = request.cause === 'write' ? 'write' : definition.useRows ? 'page' : 'load'
    // It waits in a batch, which has an event of its own.
    if (kind === 'load' && request.isBatched) return
    const stores = [nameOrDefinition(definition)]
    const ids = (writeOf(request)?.states.map(({ slot }) => slot.id) ?? [id]).map(each => encodeId(each))
    const event = add({ kind, cause: causeOf(request), stores, ids, state: 'pending' })
    eventOfLoad.set(request, event)

    const end = time(event)
    // A microtask later, because a timeout aborts too, and is a failure.
    request.signal.addEventListener('abort', () => queueMicrotask(() => end({ state: 'aborted' })))
    answer.then(() => end({ state: request.isAborted ? 'aborted' : 'done' }), (error) => {
      end(
        request.isAborted && error?.code !== 'timeout'
          ? { state: 'aborted' }
          : { state: 'failed', error: describeError(error) },
      )
    })
  }

  function addBatch(calls: BatchCall[], signal: AbortSignal): (outcome: BatchOutcome) => void {
    // A loader that joined the batch after an `await` looked like a request of its own.
    const joined = new Set(calls.map(({ load }) => eventOfLoad.get(load!)))
    log.splice(0, log.length, ...log.filter(event => event.kind !== 'load' || !joined.has(event)))

    const ids = new Map(calls.map(({ key, id }) => [key, encodeId(id)]))
    const stores = [...new Set(calls.map(({ definition }) => nameOrDefinition(definition)))]
    const cause = [...new Set(calls.map(({ load }) => causeOf(load)))].join('; ')
    const end = time(add({ kind: 'batch', cause, stores, ids: [...ids.values()], state: 'pending' }))
    signal.addEventListener('abort', () => end({ state: 'aborted' }))
    return (outcome) => {
      if ('error' in outcome) end({ state: 'failed', error: describeError(outcome.error) })
      else end({ state: 'done', missing: [...ids].filter(([key]) => !outcome.records.has(key)).map(([, id]) => id) })
    }
  }

  function subscribe(store: Store): void {
    addHooks(store, {
      requested: addRequest,
      invalidated: key => addCall(store, 'invalidation', 'invalidate()', key),
      removed: key => addCall(store, 'removal', key === EVERY_KEY ? 'clear()' : 'remove()', key),
      changed({ slot, confirmed }, { cause }) {
        if (cause === 'patch') addCall(store, 'setData', 'an updater', slot.key)
        if (cause === 'setData' || cause === 'seed') {
          addCall(store, 'setData', confirmed instanceof Deletion ? 'deleteData()' : 'a value', slot.key)
        }
      },
    })
  }

  registry.onBatch = addBatch
  registry.features = [...registry.features, subscribe]
  for (const store of registry.stores.values()) useFeature(store, subscribe)
  return log
}
