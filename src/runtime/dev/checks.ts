// Checks that run in development only. Call each behind `DEV`, so that production drops this file.
import { isReactive, toRaw } from 'vue'
import { getRequests } from '../core/current-registry'
import { explain, fail, warn, warnOnce } from '../core/diagnostics'
import { creating } from '../core/entry'
import { addHooks, findFeature } from '../core/features'
import { canTravel, encodeId, isContainer, twinOf } from '../core/ids'
import type { Definition, Registry, Slot, Store } from '../core/model'
import { currentComponent } from '../core/vue-internals'
import type { ListStoreOptions } from '../list-types'
import { firstListing } from '../server/first-listing'
import type { DataStoreOptions } from '../data-types'
import type { Options } from '../types'
import { warnOfSingleRequests } from './single-requests'

const handleOptions = { autoMountAndUnMount: 'boolean', autoClearUnused: 'boolean' }

function checkOptions(options: object | undefined, types: Record<string, string>, definition?: Definition): void {
  for (const [option, value] of Object.entries(options ?? {})) {
    if (!Object.hasOwn(types, option)) warn('unknown-option', definition, option)
    else if (value !== undefined && !types[option]!.includes(typeof value)) fail('bad-option', definition, option)
  }
}

export function checkHandleOptions(options: Options | undefined, definition?: Definition): void {
  if (definition && options !== undefined && (!isContainer(options) || Array.isArray(options))) {
    fail('id-as-options', definition)
  }
  checkOptions(options, handleOptions, definition)
}

export function checkDefinitionOptions(definition: Definition): void {
  const types = { ...handleOptions, name: 'string', hydrate: 'boolean', gcTime: 'number', max: 'number' }
  const ofLoads = {
    ...types,
    key: 'string or function',
    server: 'boolean',
    timeout: 'number',
    staleTime: 'number',
    refetchInterval: 'number',
    structuralSharing: 'boolean',
  }
  const ofData: Record<keyof DataStoreOptions, string> = { ...ofLoads, detailFields: 'object' }
  const ofList: Record<keyof ListStoreOptions, string>
    = { ...ofLoads, where: 'function', sort: 'function', maxPages: 'number' }
  checkOptions(definition.options, definition.useRows ? ofList : definition.loader ? ofData : types, definition)
}

export function warnIfInRequest(): void {
  if (getRequests()?.current()) warn('defaults-in-request')
}

function hintAtIdType(store: Store, id: unknown): void {
  const twin = twinOf(id)
  if (twin !== undefined && store.slots.has(twin) && !store.slots.has(id)) warnOnce('id-type', store, encodeId(id))
}

/** Such composables say that they must be called in setup, which does not tell a creator's author what to do. */
function explainSetupError(error: unknown, { definition }: Store): void {
  if (
    !(error instanceof Error)
    || !/top of a `?setup/.test(error.message)
    || error.message.includes('[nuxt-cache-store]')
  ) {
    return
  }
  error.message = explain('setup-composable', definition, error.message)
}

// The request that last read each record. A weak reference, compared and never followed.
const readers = /* @__PURE__ */ new WeakMap<object, WeakRef<Registry>>()

function warnIfShared(slot: Slot, record: object): void {
  const { registry } = slot.store
  if (!isReactive(record)) return
  const reader = readers.get(toRaw(record))
  if (reader?.deref() === registry) return
  if (reader) warnOnce('shared-source', slot.store, encodeId(slot.id))
  readers.set(toRaw(record), new WeakRef(registry))
}

/** Warns when a component on the server lists an id that the browser has no way to know while it hydrates. */
function warnOfUnrepeatableIds(store: Store): void {
  /** Made outside any component or creator, so the browser may not make them again. */
  const madeOutside = new Set<Slot>()
  addHooks(store, {
    live(slot) {
      if (!creating.length && !currentComponent()) madeOutside.add(slot)
    },
    ended: slot => madeOutside.delete(slot),
    listed() {
      // Only a framework's server writes a payload.
      const wasSeenFirst = findFeature(store, firstListing)
      if (!wasSeenFirst || !currentComponent()) return
      const { name, options } = store.definition
      for (const slot of madeOutside) {
        const isInPayload = name !== undefined && options.hydrate !== false && canTravel(slot.id) && wasSeenFirst(slot)
        if (!isInPayload) return warnOnce('unrepeatable-ids', store, encodeId(slot.id))
      }
    },
  })
}

export function devChecks(store: Store): void {
  addHooks(store, {
    notFound: id => hintAtIdType(store, id),
    failed: error => explainSetupError(error, store),
  })
  if (store.definition.fill && !store.definition.isStub) warnOfSingleRequests(store)
  if (!store.registry.server) return
  if (!store.registry.server.guardRecord) addHooks(store, { recordFound: warnIfShared })
  warnOfUnrepeatableIds(store)
}
