// Keeps where each key is in a reactive list, at a cost that follows the change. An append or an edit in place is
// indexed at once, and tells the readers of those keys alone. After any larger change the index lets go of the list,
// tells all readers once, and is built again at the next read. So a sort costs one pass, however many writes it makes.
import { effect, effectScope, isReactive, reactive, shallowRef, toRaw, toValue, triggerRef, unref } from 'vue'
import type { EffectScope, ReactiveEffectRunner } from 'vue'
import { fail } from '../core/diagnostics'
import { isContainer, keyOf } from '../core/ids'
import type { Registry } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { attempt, createKeyedSignal } from '../core/signals'
import { createGetter } from './getters'
import { passReadsOn } from './readers'
import { recordBehind } from './records'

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
  /** Stops watching the source and the list, until the next read. */
  stop: () => void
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
  const getter = createGetter({ registry, code: source, isSource: true }, () => toValue(source), everyKey, letGo)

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
    attempt(triggerRef, everyKey)
  }

  function stop(): void {
    registry.cleanups.delete(stop)
    getter.stop()
    letGo()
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
    const raw = toRaw(list)
    const followsEdits = raw === list && (IS_CLIENT || !registry.server)
    for (let index = from; index < to; index++) {
      // A creator may have put its record back. That stands for what this index finds, so the list gets the real one.
      const behind = recordBehind(raw[index])
      if (behind) raw[index] = behind
      const record = list[index]
      // An entry edits a record of a shallow list through its reactive proxy.
      const key = keyOf((followsEdits && isContainer(record) ? reactive(record) : record)?.[field])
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

  function readList(isRetry: boolean): void {
    const next = unref(getter.read(isRetry)) ?? []
    if (!Array.isArray(next)) fail('bad-source')
    if (next === list && !isReactive(next)) triggers++
    list = next
  }

  function build(isRetry: boolean): void {
    scope = effectScope(true)
    registry.cleanups.add(stop)
    // A list that requests share would keep each one's index for good.
    if (!IS_CLIENT && registry.server?.neverEnds) setTimeout(stop)
    scope.run(() => {
      // The effect stays after a failure, so that a mended source tells the readers.
      readSource = effect(() => {
        try {
          readList(isRetry)
        }
        catch (error) {
          failure = { error }
          list = []
        }
      }, { scheduler: letGo })
      passReadsOn(readSource.effect, everyKey)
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
      const isRetry = !!failure
      if (isRetry) forget()
      if (!scope) build(isRetry)
      edits = 0
      if (failure) throw failure.error
      return places.get(key)?.slice(0, limit).map(index => records[index]) ?? []
    },
    catchUp() {
      if (!scope || failure) return
      if (getter.hasChanged() || readSource.effect.dirty) letGo()
      else followLength()
    },
    triggers: () => triggers,
    stop,
  }
}
