import { toValue, unref } from 'vue'
import type { ComputedRef, MaybeRefOrGetter, Ref } from 'vue'
import { fail } from './diagnostics'
import { keyOf } from './ids'
import type { Registry } from './model'
import { currentRegistry } from './registry'
import { computedInApp } from './source'

type List<R> = readonly R[] | null | undefined
type Source<R> = MaybeRefOrGetter<List<R>> | (() => Readonly<Ref<List<R>>>)

/**
 * A `getRecord` over a list, through one shared index for each app. A missing list is an empty one,
 * and of two records with one key the first wins.
 * @example defineRecordStore(indexBy(() => usePeopleStore().list), person => ({ ... }))
 */
export function indexBy<R extends { id: unknown }>(source: Source<R>): (id: R['id']) => R | undefined
export function indexBy<R extends object, K extends keyof R>(source: Source<R>, key: K): (id: R[K]) => R | undefined
export function indexBy<R extends object>(source: Source<R>, key: keyof R = 'id' as keyof R): (id: unknown) => R | undefined {
  const indexes = new WeakMap<Registry, ComputedRef<Map<unknown, R>>>()

  function build(): Map<unknown, R> {
    const list = unref(toValue<unknown>(source)) ?? []
    if (!Array.isArray(list)) fail('bad-source')
    const index = new Map<unknown, R>()
    for (const record of list as R[]) {
      const recordKey = keyOf(record?.[key])
      if (!index.has(recordKey)) index.set(recordKey, record)
    }
    return index
  }

  function createIndex(registry: Registry): ComputedRef<Map<unknown, R>> {
    const index: ComputedRef<Map<unknown, R>> = computedInApp(registry, () => {
      // A computed that threw answers later reads with its old value, so only a whole index is kept.
      indexes.delete(registry)
      const records = build()
      indexes.set(registry, index)
      return records
    })
    return index
  }

  return (id) => {
    const registry = currentRegistry()
    const index = indexes.get(registry) ?? createIndex(registry)
    return index.value.get(keyOf(id))
  }
}
