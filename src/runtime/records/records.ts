import { computed, isReactive, isRef, reactive } from 'vue'
import type { ComputedRef } from 'vue'
import { cachingComputed, readInApp } from '../core/context'
import { createError, DEV, fail } from '../core/diagnostics'
import { addHooks, useFeature } from '../core/features'
import { forward, lastTargets } from '../core/forward'
import { copyId, encodeId, isObject } from '../core/ids'
import type { Definition, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { moveSlot } from '../core/slot'
import { FLAG_PREFIX } from '../core/vue-internals'
import { deletions } from './deletions'

export type GetRecord = (id: unknown) => unknown

/** For a `getRecord` of our own: a shorter way to a slot's record. It holds code, and nothing of a request. */
export const shortcuts = /* @__PURE__ */ new WeakMap<GetRecord, (slot: Slot) => unknown>()

declare module '../core/model' {
  interface Definition {
    getRecord?: GetRecord
  }
  interface Hooks {
    /** `getRecord` has returned a record for the slot. */
    recordFound: (slot: Slot, record: object) => void
  }
}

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

function callGetRecord({ store, id }: Slot): unknown {
  return readInApp(store.registry, () => store.definition.getRecord!(copyId(id)))
}

function follow(slot: Slot): Followed {
  const { registry, definition, hooks } = slot.store
  // An index may rerun a user's computed, which on a server must happen in the request's context.
  const getRecord = ((IS_CLIENT || !registry.server) && shortcuts.get(definition.getRecord!)) || callGetRecord

  function look(previous: Found | Failure | undefined): Found | undefined {
    const record = getRecord(slot)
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
    return followed.last = { record: isShallow ? reactive(record) : record, isShallow }
  }

  const result = cachingComputed<Found | Failure | undefined>((previous) => {
    // An ended entry stays with the record that it had.
    if (slot.entry && !slot.scope!.active) return followed.last
    try {
      return look(previous)
    }
    catch (error) {
      return { error }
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

  addHooks(store, {
    available(slot, need) {
      // A stub needs no record.
      if (!store.definition.getRecord) return true
      const followed = bySlot.get(slot) ?? follow(slot)
      const presence = IS_CLIENT || followed.presence ? followed.presence!.value : presenceOf(followed.result)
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

export function failAsNotFound(id: unknown, definition: Definition): never {
  // vue-cache-store 1 has this message, so the advice goes in the cause.
  const message = `defineRecordStore(): Record id "${isObject(id) ? encodeId(id) : String(id)}" not found.`
  const code = 'record-not-found'
  const options = DEV ? { cause: createError(code, definition, encodeId(id)) } : undefined
  throw Object.assign(new Error(message, options), { code })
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
          const value = record[key]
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
  function current(): Found {
    void followed.result.value
    return followed.last!
  }

  let record: object
  if (!IS_CLIENT && !followed.presence) {
    record = forward(() => current().record)
  }
  else {
    const fields = followFields(current)
    record = forward(key => typeof key === 'string' && !key.startsWith(FLAG_PREFIX) ? fields : current().record)
    useFeature(slot.store, deletions)(slot, followed.presence!)
  }
  if (DEV) lastTargets.set(record, () => followed.last!.record)
  return record
}
