import { CHECKS, DEV, fail, warn } from '../core/diagnostics'
import { encodeId, keyOf, twinOf } from '../core/ids'
import type { Definition, Registry } from '../core/model'
import { currentRegistry } from '../core/registry'
import type { LoadContext } from '../types'
import { httpError } from '../cache/errors'
import { idReader, recordsByKey } from './record-ids'
import type { RecordKey } from './record-ids'
import { callWithContext, DataRequest, requestOfContext, runningRequest } from './request'
import { afterThisTurn } from './waiting'

export interface BatchOptions<Key> {
  /** The field that holds a record's id, or a function that gives the id. Default: the store's `key`, or `'id'`. */
  key?: Key
  /** The most ids in one call. Default: `100`. */
  size?: number
}

type Fetch<Id, Answer> = (ids: Id[], context: LoadContext) => Answer | PromiseLike<Answer>

/** A record that only happens to have a `name` and a `message` is no error. */
type WithoutErrors<R> = R extends Error ? ('stack' extends keyof R ? never : R) : R

/** One call of the batched loader, which waits for its id's record. */
interface Pending {
  id: unknown
  key: unknown
  resolve: (record: unknown) => void
  reject: (reason: unknown) => void
  /** The load that asked, unless the loader was called outside a store. */
  load?: DataRequest
  definition?: Definition
  isCancelled?: boolean
  /** Set once its batch is under way. */
  onCancel?: () => void
}

/** One call of `fetch`: each id once, and every call that waits for those ids. */
interface Batch {
  ids: unknown[]
  calls: Pending[]
}

/** What a batch came to: its records by key, or what it threw. */
export type BatchOutcome = { records: Map<unknown, unknown> } | { error: unknown }

export type BatchCall = Pick<Pending, 'id' | 'key' | 'definition' | 'load'>

function warnOfIdType(calls: Pending[], records: Map<unknown, unknown>): void {
  const call = calls.find(({ id, key }) => !records.has(key) && twinOf(id) !== undefined && records.has(twinOf(id)))
  if (call) warn('batch-id-type', call.definition, encodeId(call.id))
}

function settle({ id, key, definition, resolve, reject }: Pending, records: Map<unknown, unknown>): void {
  const record = records.get(key)
  if (record instanceof Error) reject(record)
  else if (records.has(key)) resolve(record)
  else reject(httpError('not-in-batch', 404, 'Not Found', id, definition))
}

async function sendBatch(
  registry: Registry,
  { ids, calls }: Batch,
  fetch: Fetch<unknown, unknown>,
  key: RecordKey | undefined,
): Promise<void> {
  const [first] = calls as [Pending]
  const { definition } = first
  const request = new DataRequest(registry, 'batch', first.load?.state)
  // What it fills in is then no newer than any of its own answers, and does not abort their loads.
  if (first.load) request.stamp = first.load.stamp
  let wanted = calls.length
  function onCancel(): void {
    if (!--wanted) request.abort()
  }
  for (const call of calls) call.onCancel = onCancel
  const report = DEV ? registry.onBatch?.(calls, request.signal) : undefined

  try {
    const answer = await callWithContext(request, context => fetch(ids, context))
    if (!Array.isArray(answer) && !(answer instanceof Map)) fail('bad-batch', definition)
    const idOf = idReader(key ?? definition?.options.key, definition)
    const records = recordsByKey(answer, record => idOf.require(record, first.id, 'bad-batch-record'))
    if (DEV) warnOfIdType(calls, records)
    if (DEV) report?.({ records })
    for (const call of calls) settle(call, records)
  }
  catch (error) {
    if (DEV) report?.({ error })
    for (const call of calls) call.reject(error)
  }
}

function toBatches(queue: Pending[], size: number): Batch[] {
  const batches: Batch[] = []
  const byKey = new Map<unknown, Batch>()
  for (const call of queue) {
    if (call.isCancelled) continue
    let batch = byKey.get(call.key)
    if (!batch) {
      batch = batches[Math.floor(byKey.size / size)] ??= { ids: [], calls: [] }
      batch.ids.push(call.id)
      byKey.set(call.key, batch)
    }
    batch.calls.push(call)
  }
  return batches
}

/** The loader that `inBatches` returns. It can be called outside a store too, where only a signal is of use. */
export type BatchedLoader<Id, R> = (id: Id, context?: Partial<LoadContext>) => Promise<R>

/**
 * A loader for `defineDataStore` that fetches the ids of one turn of the event loop in one call, and never those of two
 * requests. The answer is an array, matched by `key` in any order, or a Map. An id that it lacks fails alone, as a 404,
 * and so does one whose value in the Map is an `Error`.
 * @example inBatches((ids: string[], { signal }) => $fetch<Account[]>('/api/accounts', { query: { ids }, signal }))
 */
export function inBatches<Id, R>(
  fetch: Fetch<Id, ReadonlyMap<Id, R>>,
  options?: BatchOptions<never>,
): BatchedLoader<Id, WithoutErrors<R>>
export function inBatches<Id, R>(
  fetch: Fetch<Id, readonly R[]>,
  options?: BatchOptions<keyof NonNullable<R> | ((record: NonNullable<R>) => Id)>,
): BatchedLoader<Id, NonNullable<R>>
export function inBatches(
  fetch: Fetch<unknown, unknown>,
  { key: field, size = 100 }: BatchOptions<RecordKey> = {},
): BatchedLoader<unknown, unknown> {
  const queues = new WeakMap<Registry, Pending[]>()

  function check(definition?: Definition): void {
    if (typeof fetch !== 'function') fail('bad-definition', definition, 'function for inBatches()')
    if (!(size >= 1 && Math.floor(size) === size)) fail('bad-option', definition, 'size')
  }

  function queueOf(registry: Registry): Pending[] {
    if (!queues.has(registry)) {
      queues.set(registry, [])
      afterThisTurn(registry, () => {
        const batches = toBatches(queues.get(registry)!, size)
        queues.delete(registry)
        for (const batch of batches) sendBatch(registry, batch, fetch, field)
      })
    }
    return queues.get(registry)!
  }

  function loader(id: unknown, context?: Partial<LoadContext>): Promise<unknown> {
    // The context comes first. A queue that requests share can call this from another request, or another's loader.
    const load = requestOfContext(context) ?? runningRequest()
    const definition = load?.state?.slot.store.definition
    const registry = load?.registry ?? currentRegistry()
    if (CHECKS) check(definition)
    if (DEV && load) load.isBatched = true

    return new Promise((resolve, reject) => {
      const call: Pending = { id, key: keyOf(id), resolve, reject, load, definition }
      function cancel(): void {
        call.isCancelled = true
        call.onCancel?.()
        reject(new DOMException('The load was aborted.', 'AbortError'))
      }
      if (load && load.context === context && !load.onAbort && !load.isAborted) load.onAbort = cancel
      else if (context?.signal?.aborted) return cancel()
      else context?.signal?.addEventListener('abort', cancel)
      queueOf(registry).push(call)
    })
  }

  // A data store calls `check` when it is defined, where the error can name it.
  return CHECKS ? Object.assign(loader, { check }) : loader
}
