import { runUnowned } from '../core/context'
import { createError, DEV, fail, warn } from '../core/diagnostics'
import { encodeId, isObject, keyOf } from '../core/ids'
import type { Definition, Registry } from '../core/model'
import { currentRegistry } from '../core/registry'
import { IS_CLIENT } from '../core/side'
import { registryOfContext, setSignalOwner } from '../core/signal-owners'
import type { LoadContext } from '../types'
import { callingRun } from './load-run'

export interface BatchOptions<Key> {
  /** The field of a record that holds its id. Default: `'id'`. */
  key?: Key
  /** The most ids in one call. Default: `100`. */
  size?: number
}

type Fetch<Id, Answer> = (ids: Id[], context: LoadContext) => Answer | PromiseLike<Answer>

/** One load's wish for one id. */
interface Wish {
  id: unknown
  key: unknown
  resolve: (record: unknown) => void
  reject: (reason: unknown) => void
  definition?: Definition
  isWithdrawn?: boolean
  /** Set once its batch is under way. */
  onWithdraw?: () => void
}

/** One call of `fetch`: each id once, and every wish for those ids. */
interface Batch {
  ids: unknown[]
  wishes: Wish[]
}

/** What a batch came to: its records by key, or what it threw. */
export type BatchOutcome = { records: Map<unknown, unknown> } | { error: unknown }

declare module '../core/model' {
  interface Registry {
    /** In development: a batch is being sent. The function that it returns gets the outcome. */
    onBatch?: (wishes: Pick<Wish, 'id' | 'key' | 'definition'>[], signal: AbortSignal) => (outcome: BatchOutcome) => void
  }
}

/** A server has `setImmediate`, which does not add a timer's millisecond. */
function afterThisTurn(fn: () => void): void {
  if (!IS_CLIENT && typeof setImmediate === 'function') setImmediate(fn)
  else setTimeout(fn)
}

function toRecords(answer: unknown, field: PropertyKey, definition: Definition | undefined): Map<unknown, unknown> {
  const records = new Map<unknown, unknown>()
  if (answer instanceof Map) {
    for (const [id, record] of answer) records.set(keyOf(id), record)
    return records
  }
  if (!Array.isArray(answer)) fail('bad-batch', definition)
  for (const record of answer) {
    // Many APIs answer an unknown id with null.
    if (record === null || record === undefined) continue
    if (!isObject(record) || record[field] === undefined) fail('bad-batch-record', definition, String(field))
    const key = keyOf(record[field])
    if (!records.has(key)) records.set(key, record)
  }
  return records
}

function notFound({ id, definition }: Wish): Error {
  return Object.assign(createError('not-in-batch', definition, DEV ? encodeId(id) : undefined), { statusCode: 404, status: 404, statusMessage: 'Not Found', statusText: 'Not Found' })
}

function warnOfIdType(wishes: Wish[], records: Map<unknown, unknown>): void {
  const twinOf = (id: unknown): unknown => typeof id === 'number' ? String(id) : typeof id === 'string' ? Number(id) : undefined
  const wish = wishes.find(({ id, key }) => !records.has(key) && twinOf(id) !== undefined && records.has(twinOf(id)))
  if (wish) warn('batch-id-type', wish.definition, encodeId(wish.id))
}

/**
 * A loader for `defineDataStore` that fetches the ids of one turn of the event loop in one call, and never those of two
 * requests. The answer is an array, matched by `key` in any order, or a Map. An id that it lacks fails alone, as a 404.
 * @example inBatches((ids: string[], { signal }) => $fetch<Account[]>('/api/accounts', { query: { ids }, signal }))
 */
export function inBatches<Id, R>(fetch: Fetch<Id, ReadonlyMap<Id, R>>, options?: BatchOptions<never>): (id: Id, context: LoadContext) => Promise<R>
export function inBatches<Id, R>(fetch: Fetch<Id, readonly R[]>, options?: BatchOptions<keyof NonNullable<R>>): (id: Id, context: LoadContext) => Promise<NonNullable<R>>
export function inBatches(fetch: Fetch<unknown, unknown>, { key: field = 'id', size = 100 }: BatchOptions<PropertyKey> = {}): (id: unknown, context: LoadContext) => Promise<unknown> {
  const queues = new WeakMap<Registry, Wish[]>()

  function check(definition?: Definition): void {
    if (typeof fetch !== 'function') fail('bad-definition', definition, 'function for inBatches()')
    if (!(size >= 1 && Math.floor(size) === size)) fail('bad-option', definition, 'size')
  }

  async function send(registry: Registry, { ids, wishes }: Batch): Promise<void> {
    const controller = new AbortController()
    if (!IS_CLIENT) setSignalOwner(controller.signal, registry)
    let wanted = wishes.length
    function onWithdraw(): void {
      if (!--wanted) controller.abort()
    }
    for (const wish of wishes) wish.onWithdraw = onWithdraw
    const report = DEV ? registry.onBatch?.(wishes, controller.signal) : undefined

    try {
      const answer = await runUnowned(registry, () => fetch(ids, { signal: controller.signal }))
      const records = toRecords(answer, field, wishes[0]!.definition)
      if (DEV) warnOfIdType(wishes, records)
      if (DEV) report?.({ records })
      for (const wish of wishes) {
        if (records.has(wish.key)) wish.resolve(records.get(wish.key))
        else wish.reject(notFound(wish))
      }
    }
    catch (error) {
      if (DEV) report?.({ error })
      for (const wish of wishes) wish.reject(error)
    }
  }

  function flush(registry: Registry): void {
    const batches: Batch[] = []
    const byKey = new Map<unknown, Batch>()
    for (const wish of queues.get(registry)!) {
      if (wish.isWithdrawn) continue
      let batch = byKey.get(wish.key)
      if (!batch) {
        batch = batches[Math.floor(byKey.size / size)] ??= { ids: [], wishes: [] }
        batch.ids.push(wish.id)
        byKey.set(wish.key, batch)
      }
      batch.wishes.push(wish)
    }
    queues.delete(registry)
    for (const batch of batches) send(registry, batch)
  }

  function loader(id: unknown, context: LoadContext): Promise<unknown> {
    const run = callingRun()
    const store = run?.load.slot.store
    // A queue that requests share can call this from another request's async context, or from another's loader.
    const owner = IS_CLIENT || run?.context === context ? undefined : registryOfContext(context)
    const registry = owner ?? store?.registry ?? currentRegistry()
    check(store?.definition)

    return new Promise((resolve, reject) => {
      const wish: Wish = { id, key: keyOf(id), resolve, reject, definition: store?.definition }
      function withdraw(): void {
        wish.isWithdrawn = true
        wish.onWithdraw?.()
        reject(new DOMException('The load was aborted.', 'AbortError'))
      }
      if (run && run.context === context && !run.onAbort) run.onAbort = withdraw
      else if (context?.signal.aborted) return withdraw()
      else context?.signal.addEventListener('abort', withdraw)

      if (!queues.has(registry)) {
        queues.set(registry, [])
        afterThisTurn(() => flush(registry))
      }
      queues.get(registry)!.push(wish)
    })
  }

  // A data store calls `check` when it is defined, where the error can name it.
  return Object.assign(loader, { check })
}
