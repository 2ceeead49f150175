import { computed, getCurrentScope, isReactive, onScopeDispose } from 'vue'
import type { ComputedRef, MaybeRefOrGetter, Ref } from 'vue'
import { CHECKS, fail } from '../core/diagnostics'
import { keyOf } from '../core/ids'
import type { Registry } from '../core/model'
import { currentRegistry } from '../core/registry'
import { IS_CLIENT } from '../core/side'
import { createListIndex } from './list-index'
import { noteReader } from './readers'
import { shortcuts } from './records'
import type { GetRecord } from './records'

type List<R> = readonly R[] | null | undefined
type Source<R> = MaybeRefOrGetter<List<R>> | (() => Readonly<Ref<List<R>>>)

/** A key's records. A computed that threw answers the next read with its old value, so an error is kept as a value. */
interface Answer {
  records: unknown[]
  triggers?: number
  failure?: { error: unknown }
}

/** Whether readers who saw `previous` need not be told of `next`. */
type IsSame = (previous: Answer, next: Answer) => boolean

function haveSameRecords(previous: Answer, next: Answer): boolean {
  return (
    !previous.failure
    && previous.records.length === next.records.length
    && previous.records.every((record, index) => record === next.records[index])
  )
}

/** `isCompared` says that the caller is a computed which compares what it gets, and needs no other in between. */
type Reader = (key: unknown, isCompared?: boolean) => unknown[]

/** Makes one index for each app. A computed for each key keeps a change from the readers whose records stayed. */
function createReaders(
  source: unknown,
  field: PropertyKey,
  isSame: IsSame,
  limit?: number,
): (registry: Registry) => Reader {
  const readers = new WeakMap<Registry, Reader>()
  // One that a component or a creator made must not watch a longer-lived list for ever.
  const owner = getCurrentScope()

  function createReaderFor(registry: Registry): Reader {
    const answers = new Map<unknown, ComputedRef<Answer>>()
    // A computed that is dropped here goes on working for those who have read it.
    const index = createListIndex(registry, source, field, (hasKey) => {
      for (const key of answers.keys()) {
        if (!hasKey(key)) answers.delete(key)
      }
    })
    // On a server it may be another request's, which Vue left current while this module loaded.
    if (owner?.active && (IS_CLIENT || !registry.server)) owner.run(() => onScopeDispose(index.stop))

    function answer(key: unknown, previous: Answer | undefined): Answer {
      try {
        const next = { records: index.recordsOf(key, limit), triggers: index.triggers() }
        return previous && isSame(previous, next) ? previous : next
      }
      catch (error) {
        return { records: [], failure: { error } }
      }
    }

    return (key, isCompared) => {
      index.catchUp()
      // Nothing renders twice on a server.
      if (isCompared || (!IS_CLIENT && registry.server)) return index.recordsOf(key, limit)
      const cached = answers.get(key) ?? computed(previous => answer(key, previous))
      const { records, failure } = cached.value
      if (records.length) answers.set(key, cached)
      else answers.delete(key)
      noteReader(registry)
      if (failure) throw failure.error
      return records
    }
  }

  return (registry) => {
    let reader = readers.get(registry)
    if (!reader) readers.set(registry, reader = createReaderFor(registry))
    return reader
  }
}

/**
 * A `getRecord` over a list, through one shared index for each app. A missing list is an empty one,
 * and of two records with one key the first wins.
 * @example defineRecordStore(indexBy(() => usePeopleStore().list), person => ({ ... }))
 */
export function indexBy<R extends { id: unknown }>(source: Source<R>): (id: R['id']) => R | undefined
export function indexBy<R extends object, K extends keyof R>(source: Source<R>, key: K): (id: R[K]) => R | undefined
export function indexBy(source: Source<object>, key: PropertyKey = 'id'): (id: unknown) => unknown {
  // A record of a shallow list may have been edited in place.
  const isSame: IsSame = (previous, next) => haveSameRecords(previous, next) && next.records.every(isReactive)
  const readerOf = createReaders(source, key, isSame, 1)
  const getRecord: GetRecord = id => readerOf(currentRegistry())(keyOf(id))[0]
  shortcuts.set(getRecord, slot => readerOf(slot.store.registry)(slot.key, true)[0])
  return getRecord
}

/**
 * The records of a list that have a value in one field, in list order, through one shared index for each app.
 * A change tells only the readers of the groups that changed.
 * @example
 * const commentsOf = groupBy(() => useBoardStore().comments, 'issueId')
 * const count = computed(() => commentsOf(issue.id).length)
 */
export function groupBy<R extends object, K extends keyof R>(source: Source<R>, key: K): (value: R[K]) => readonly R[]
export function groupBy(source: Source<object>, key: PropertyKey): (value: unknown) => readonly unknown[] {
  if (CHECKS && (key === undefined || typeof key === 'function')) {
    fail('bad-argument', undefined, 'groupBy(source, \'field\')')
  }
  const readerOf = createReaders(
    source,
    key,
    (previous, next) =>
      haveSameRecords(previous, next) && (previous.triggers === next.triggers || !next.records.length),
  )
  return value => readerOf(currentRegistry())(keyOf(value))
}
