import { computed, isReactive, isRef, reactive, shallowRef, toRaw, triggerRef } from 'vue'
import type { ComputedRef } from 'vue'
import { cachingComputed, runUnowned } from '../core/context'
import { createError, DEV, fail } from '../core/diagnostics'
import { addHooks, useFeature } from '../core/features'
import { forward, lastTargets } from '../core/forward'
import { copyId, encodeId, isObject, keyOf } from '../core/ids'
import type { Definition, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { attempt } from '../core/signals'
import { moveSlot } from '../core/slot'
import { CLEARED, trackChanges } from '../core/store'
import { currentComponent, FLAG_PREFIX, isTracking } from '../core/vue-internals'
import { deletions } from './deletions'
import { joiningNuxtLoads } from './getter-internals'
import { createGetter, looking } from './getters'
import type { Siblings } from './getters'
import { expireSetUps, noteReader } from './readers'

export type GetRecord = (id: unknown) => unknown

/** For a `getRecord` of our own: a shorter way to a slot's record. It holds code, and nothing of a request. */
export const shortcuts = /* @__PURE__ */ new WeakMap<GetRecord, (slot: Slot) => unknown>()

type Fields = Record<PropertyKey, unknown>

/** What `getRecord` gave. It is a box, so that `triggerRef` on a shallow source counts as a change. */
interface Found {
  record: Fields
  /** The source does not track its fields, so they may have changed unseen. */
  isShallow: boolean
}

/** A computed that threw answers the next read with its old value, so the error is kept as a value. */
interface Failure {
  error: unknown
}

interface Followed {
  result: ComputedRef<Found | Failure | undefined>
  /** Changes only when the record comes or goes, so that a refetch tells no reader of the store. */
  presence?: ComputedRef<boolean | Failure>
  /** The latest record. An entry stays with it when the record goes. */
  last?: Found
}

function presenceOf({ value }: Followed['result']): boolean | Failure {
  return value && 'error' in value ? value : !!value
}

/** The key under which a creator's record gives the source's own. */
const BEHIND = Symbol()

/** The source's own record, if the value is the one that a creator got. */
export function recordBehind(value: unknown): Fields | undefined {
  return (value as Fields | undefined)?.[BEHIND] as Fields | undefined
}

/** Whether the object's class reads `#private` fields, which a proxy of it lacks. */
function hasPrivateFields(object: object | null): boolean {
  return !!object && object.constructor !== Object
    && (/\.#\w/.test(String(object.constructor)) || hasPrivateFields(Object.getPrototypeOf(object)))
}

/** A function that gives the slot's record. The computed that calls it runs again when that may have changed. */
function createFinder(slot: Slot, siblings: Siblings): () => unknown {
  const { registry, definition } = slot.store
  const shortcut = shortcuts.get(definition.getRecord!)
  const getRecord = (): unknown => definition.getRecord!(copyId(slot.id))
  // An index may rerun a user's computed, which on a server must happen in the request's context.
  if (!IS_CLIENT && registry.server) {
    return () => runUnowned(registry, shortcut ? getRecord : () => joiningNuxtLoads(registry, getRecord))
  }
  if (shortcut) return () => shortcut(slot)

  const changed = shallowRef()
  const getter = createGetter(siblings, getRecord, changed, () => attempt(triggerRef, changed))
  return () => {
    void changed.value
    return getter.read()
  }
}

function follow(slot: Slot, siblings: Siblings): Followed {
  const { registry, definition, hooks } = slot.store
  const find = createFinder(slot, siblings)

  function look(previous: Found | Failure | undefined): Found | undefined {
    const found = find()
    const behind = recordBehind(found)
    const record = behind ? reactive(behind) : found
    if (!record) return
    if (!isObject(record) || isRef(record) || record instanceof Promise) {
      fail('bad-record', definition, encodeId(slot.id))
    }
    if (DEV) hooks.recordFound?.forEach(hook => hook(slot, record))
    const isShallow = !isReactive(record)
    if (
      !isShallow
      && previous
      && previous === followed.last
      && followed.last.record === record
      && !followed.last.isShallow
    ) {
      return followed.last
    }
    return followed.last = { record: isShallow && !hasPrivateFields(record) ? reactive(record) : record, isShallow }
  }

  const result = cachingComputed<Found | Failure | undefined>((previous) => {
    // An ended entry stays with the record that it had.
    if (slot.entry && !slot.scope!.active) return followed.last
    looking.push(slot.store)
    try {
      return look(previous)
    }
    catch (error) {
      return { error }
    }
    finally {
      looking.pop()
    }
  })
  // Nothing renders twice on a server, so it saves the second computed.
  const presence = !IS_CLIENT && registry.server ? undefined : computed(() => presenceOf(result))
  const followed: Followed = { result, presence }
  return followed
}

/** Follows each slot's record, and hides the slots that have none. */
export function records(store: Store): Map<Slot, Followed> {
  const { registry } = store
  const bySlot = new Map<Slot, Followed>()
  const siblings: Siblings = { registry, code: store.definition.getRecord }

  function askInBrowser({ presence, result }: Followed): boolean | Failure {
    // Setup asks only once. The page may have just written to its ref of a cookie, and the source's hears later.
    if (!presence!.value && currentComponent()?.isMounted === false && !isTracking()) expireSetUps(registry, result)
    const answer = presence!.value
    noteReader(registry)
    return answer
  }

  addHooks(store, {
    available(slot, need) {
      // A stub needs no record.
      if (!store.definition.getRecord) return true
      const followed = bySlot.get(slot) ?? follow(slot, siblings)
      const presence = IS_CLIENT || followed.presence ? askInBrowser(followed) : presenceOf(followed.result)
      if (presence === true || slot.phase === 'live') bySlot.set(slot, followed)
      if (typeof presence === 'object') throw presence.error
      if (presence) return true

      // While the page hydrates, the source of a hydrated id may still arrive.
      if (slot.phase === 'dormant' && !registry.page?.host.isHydrating) moveSlot(slot, 'retired')
      // In the browser a watcher ends the entry of a deleted record, and `get` returns it until then.
      return need === 'get' && slot.phase === 'live' && (IS_CLIENT || !registry.server)
    },
    ended: slot => bySlot.delete(slot),
  })
  return bySlot
}

function failAsNotFound(id: unknown, definition: Definition): never {
  // vue-cache-store 1 has this message, so the advice goes in the cause.
  const message = `defineRecordStore(): Record id "${isObject(id) ? encodeId(id) : String(id)}" not found.`
  const code = 'record-not-found'
  const options = DEV ? { cause: createError(code, definition, encodeId(id)) } : undefined
  throw Object.assign(new Error(message, options), { code })
}

/** While its record is missing, a view stays with the entry that it had. After a clear it is empty instead. */
export function lastEntryOrFail(store: Store, id: unknown, last?: Slot, clearedAt?: number): Slot {
  if (!last || !Object.is(last.key, keyOf(id))) failAsNotFound(id, store.definition)
  trackChanges(store, CLEARED)
  return store.clearedAt === clearedAt ? last : { ...last, entry: {} }
}

/** A method of a record that is not reactive may use `#private` fields, so it needs the record itself as `this`. */
function fieldOf(record: Fields, key: PropertyKey): unknown {
  const value = record[key]
  const isMethod = typeof value === 'function' && key !== 'constructor' && !Object.hasOwn(record, key)
  return isMethod && !isReactive(record) ? value.bind(record) : value
}

/**
 * Reads a field through a computed of its own, so that a new record tells only the readers of the fields that differ.
 */
function followFields(current: () => Found): Fields {
  const fields = new Map<string, ComputedRef<[unknown]>>()
  return new Proxy({}, {
    get(_target, key: string) {
      let field = fields.get(key)
      if (!field) {
        fields.set(key, field = computed((previous) => {
          const { record, isShallow } = current()
          const value = fieldOf(record, key)
          return previous && Object.is(previous[0], value) && !(isShallow && isObject(value)) ? previous : [value]
        }))
      }
      return field.value[0]
    },
  })
}

/** The reactive object that the creator gets: whatever record the entry being created has now. */
export function recordOfEntry(slot: Slot): object {
  const followed = useFeature(slot.store, records).get(slot)!
  // The source may hold this very object, if a creator has put it back. A look-up must not lead here again.
  const isLooking = (): boolean => looking.at(-1) === slot.store
  function current(): Found {
    if (!isLooking()) void followed.result.value
    return followed.last!
  }

  const unguarded = (): object => current().record
  const recordFor: (key?: PropertyKey) => object
    = (!IS_CLIENT && slot.store.registry.server?.guardRecord?.(unguarded, slot.store)) || unguarded
  const fields = IS_CLIENT || followed.presence
    ? followFields(current)
    : new Proxy({}, { get: (_target, key) => fieldOf(recordFor(key) as Fields, key) })
  const record = forward((key) => {
    if (key === BEHIND) return { [BEHIND]: toRaw(followed.last!.record) }
    return typeof key === 'string' && !key.startsWith(FLAG_PREFIX) && !isLooking() ? fields : recordFor(key)
  })
  if (IS_CLIENT || followed.presence) useFeature(slot.store, deletions)(slot, followed.presence!)
  if (DEV) lastTargets.set(record, () => followed.last!.record)
  return record
}
