// Keeps where each key is in a reactive list, at a cost that follows the change. An append or an edit in place is
// indexed at once, and tells the readers of those keys alone. After any larger change the index lets go of the list,
// tells all readers once, and is built again at the next read. So a sort costs one pass, however many writes it makes.
import { effect, effectScope, isReactive, shallowRef, toRaw, toValue, triggerRef, unref } from 'vue'
import type { EffectScope, ReactiveEffectRunner } from 'vue'
import { readInApp } from '../core/context'
import { fail } from '../core/diagnostics'
import { keyOf } from '../core/ids'
import type { Registry } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { attempt, createKeyedSignal } from '../core/signals'

/** How many places of the list one effect watches. */
const STRETCH = 64

/** After this many edits with no read between them, one pass is likely to be cheaper. */
const MOST_EDITS = 8

export interface ListIndex {
  /** The records with this key, in list order. The caller depends on that key. Throws what the source threw. */
  recordsOf: (key: unknown, limit?: number) => unknown[]
  /** Takes in a change that Vue has not told of yet, for a sync watcher that runs ahead of the index. */
  catchUp: () => void
  /** Counts the times that a shallow list was triggered, after which any record may differ. */
  triggers: () => number
  /** Stops watching the list, until the next read. */
  letGo: () => void
}

export function createListIndex(
  registry: Registry,
  source: unknown,
  field: PropertyKey,
  onBuilt: (hasKey: (key: unknown) => boolean) => void,
): ListIndex {
  const everyKey = shallowRef()
  const oneKey = createKeyedSignal()
  const places = new Map<unknown, number[]>()
  let records: unknown[] = []
  let keys: unknown[] = []
  let list: Record<PropertyKey, unknown>[] = []
  let scope: EffectScope | undefined
  let readSource: ReactiveEffectRunner
  let failure: { error: unknown } | undefined
  let edits = 0
  let triggers = 0

  function forget(): void {
    scope?.stop()
    scope = failure = undefined
    records = []
    keys = []
    places.clear()
  }

  function letGo(): void {
    if (!scope) return
    forget()
    registry.cleanups.delete(letGo)
    attempt(triggerRef, everyKey)
  }

  function place(index: number, key: unknown): void {
    const indexes = places.get(key)
    if (!indexes) places.set(key, [index])
    else if (indexes.at(-1)! < index) indexes.push(index)
    else indexes.splice(indexes.findIndex(other => other > index), 0, index)
  }

  function unplace(index: number, key: unknown): void {
    const indexes = places.get(key)!
    if (indexes.length > 1) indexes.splice(indexes.indexOf(index), 1)
    else places.delete(key)
  }

  /** Reads some places of the list, and adds the keys whose records changed to `changed`. */
  function scan(from: number, to: number, changed?: Set<unknown>): void {
    for (let index = from; index < to; index++) {
      const record = list[index]
      const key = keyOf(record?.[field])
      if (index < keys.length) {
        if (record === records[index] && Object.is(key, keys[index])) continue
        unplace(index, keys[index])
        changed?.add(keys[index])
      }
      records[index] = record
      keys[index] = key
      place(index, key)
      changed?.add(key)
    }
  }

  /** Runs a change of the index inside a write to the list, which must not throw for it. */
  function update(change: (changed: Set<unknown>) => void): void {
    const changed = new Set()
    try {
      change(changed)
    }
    catch {
      // The next read meets the error again.
      return letGo()
    }
    changed.forEach(oneKey.trigger)
  }

  function watchStretch(from: number, to: number, changed?: Set<unknown>): void {
    const owner = scope!
    const rescan = owner.run(() => effect(() => scan(from, to, changed), {
      scheduler() {
        // Vue 3.6 still calls it when the same write has stopped the effect.
        if (!owner.active) return
        if (toRaw(list).length !== keys.length || ++edits > MOST_EDITS) return letGo()
        update((keysChanged) => {
          changed = keysChanged
          rescan()
        })
      },
    }))!
  }

  function watchTail(changed?: Set<unknown>): void {
    const { length } = toRaw(list)
    for (let from = keys.length; from < length; from += STRETCH) {
      watchStretch(from, Math.min(from + STRETCH, length), changed)
    }
  }

  function followLength(): void {
    const raw = toRaw(list)
    const known = keys.length
    if (!scope || raw.length === known) return
    const isAppend = raw.length > known && toRaw(raw[known - 1]) === toRaw(records[known - 1])
    if (isAppend) update(watchTail)
    else letGo()
  }

  function readList(): void {
    const next = readInApp(registry, () => unref(toValue(source))) ?? []
    if (!Array.isArray(next)) fail('bad-source')
    if (next === list && !isReactive(next)) triggers++
    list = next
  }

  function build(): void {
    scope = effectScope(true)
    registry.cleanups.add(letGo)
    // A list that requests share would keep each one's index for good.
    if (!IS_CLIENT && registry.server?.neverEnds) setTimeout(letGo)
    scope.run(() => {
      // The effect stays after a failure, so that a mended source tells the readers.
      readSource = effect(() => {
        try {
          readList()
        }
        catch (error) {
          failure = { error }
          list = []
        }
      }, { scheduler: letGo })
      // Vue 3.6 tells an effect once until it runs again.
      const readLength = effect(() => list.length, {
        scheduler() {
          readLength()
          followLength()
        },
      })
    })
    try {
      watchTail()
    }
    catch (error) {
      failure = { error }
    }
    onBuilt(key => places.has(key))
  }

  return {
    recordsOf(key, limit) {
      void everyKey.value
      oneKey.track(key)
      // What failed may work now, for a reason that is not reactive.
      if (failure) forget()
      if (!scope) build()
      edits = 0
      if (failure) throw failure.error
      return places.get(key)?.slice(0, limit).map(index => records[index]) ?? []
    },
    catchUp() {
      if (!scope || failure) return
      if (readSource.effect.dirty) letGo()
      else followLength()
    },
    triggers: () => triggers,
    letGo,
  }
}
