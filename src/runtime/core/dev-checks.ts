// Checks that run in development only. Call each behind `DEV`, so that production drops this file.
import { getCurrentInstance, isReactive, toRaw } from 'vue'
import { fail, warn } from './diagnostics'
import { canTravel, encodeId, isContainer } from './ids'
import type { Definition, Registry, Slot, Store } from './model'
import { getRequests } from './current-registry'
import type { DefinitionOptions, Options } from './types'

const handleOptions = { autoMountAndUnMount: 'boolean', autoClearUnused: 'boolean' }

function checkOptions(options: object | undefined, types: Record<string, string>, definition?: Definition): void {
  for (const [option, value] of Object.entries(options ?? {})) {
    if (!Object.hasOwn(types, option)) warn('unknown-option', definition, option)
    else if (value !== undefined && typeof value !== types[option]) fail('bad-option', definition, option)
  }
}

export function checkHandleOptions(options: Options | undefined, definition?: Definition): void {
  if (definition && options !== undefined && (!isContainer(options) || Array.isArray(options))) fail('id-as-options', definition)
  checkOptions(options, handleOptions, definition)
}

export function checkDefinitionOptions(options: DefinitionOptions | undefined, definition: Definition): void {
  checkOptions(options, { ...handleOptions, name: 'string', hydrate: 'boolean', gcTime: 'number', max: 'number' }, definition)
}

export function warnIfInRequest(): void {
  if (getRequests()?.current()) warn('defaults-in-request')
}

// Which warnings a store has given. It holds only codes.
const warned = /* @__PURE__ */ new WeakMap<Store, Set<string>>()

export function warnOnce(code: Parameters<typeof warn>[0], store: Store, id: unknown): void {
  const codes = warned.get(store) ?? new Set()
  if (codes.has(code)) return
  warned.set(store, codes.add(code))
  warn(code, store.definition, encodeId(id))
}

export function hintAtIdType(store: Store, id: unknown): void {
  if (typeof id !== 'string' && typeof id !== 'number') return
  const twin = typeof id === 'string' ? Number(id) : String(id)
  if (String(twin) === String(id) && store.slots.has(twin) && !store.slots.has(id)) warnOnce('id-type', store, id)
}

export function noteCreation(slot: Slot, parent: Slot | undefined): void {
  if (slot.store.registry.server && !parent && !getCurrentInstance()) slot.offstage = true
}

/** Warns when the server lists an id that the browser has no way to know while it hydrates. */
export function noteListing(store: Store): void {
  // Only a framework's server writes a payload.
  if (!getRequests() || !getCurrentInstance()) return
  const { name, hydrate } = store.definition
  for (const slot of store.slots.values()) {
    const inPayload = name !== undefined && hydrate !== false && canTravel(slot.id) && store.firstSeen!.has(slot)
    if (slot.offstage && !inPayload) return warnOnce('unrepeatable-ids', store, slot.id)
  }
}

// The request that last read each record. A weak reference, compared and never followed.
const readers = /* @__PURE__ */ new WeakMap<object, WeakRef<Registry>>()

export function warnIfShared(slot: Slot, record: object): void {
  const { registry } = slot.store
  if (!registry.server || !isReactive(record)) return
  const reader = readers.get(toRaw(record))
  if (reader?.deref() === registry) return
  if (reader) warnOnce('shared-source', slot.store, slot.id)
  readers.set(toRaw(record), new WeakRef(registry))
}
