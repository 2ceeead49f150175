// A family's entries: real Pinia stores that leave nothing in Pinia when they end.
import { isRef, onScopeDispose, queuePostFlushCb, toRaw, unref } from 'vue'
import { fail } from '../core/diagnostics'
import { addHooks } from '../core/features'
import { encodeId } from '../core/ids'
import { entryOfScope } from '../lifetime/links'
import type { Registry, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { endSlot } from '../core/slot'
import { stopScope } from '../core/vue-internals'
import { compareWithRendered } from '../hydration/differences'
import type { Saved } from '../hydration/page'
import { isHydrated, savedFor } from '../hydration/snapshot'
import { createSeverableStore, piniaOfApp, piniaOfStore, scopeOfStore, severStore } from './pinia-internals'
import type { Pinia, PiniaStore, UsePiniaStore } from './pinia-internals'
import { renderedPiniaState, takePiniaState } from './rendered-state'

// The Pinia ids that live entries have. Keyed by registry, so each request has its own.
const claims = new WeakMap<Registry, Set<string>>()

// What deletes an ended entry's state after the flush, by Pinia id. A server deletes at once, so no request is in it.
const deletions = new Map<string, () => void>()

function deleteStateAfterFlush(pinia: Pinia, piniaId: string): void {
  function deleteState(): void {
    if (deletions.get(piniaId) === deleteState && deletions.delete(piniaId)) delete pinia.state.value[piniaId]
  }
  deletions.get(piniaId)?.()
  deletions.set(piniaId, deleteState)
  queuePostFlushCb(deleteState)
}

/** Pinia registers a store before it runs its setup, so one that throws must be taken out again. */
function createPiniaStore(usePiniaStore: UsePiniaStore, pinia: Pinia | undefined): PiniaStore {
  try {
    return createSeverableStore(usePiniaStore, pinia)
  }
  catch (error) {
    const broken = usePiniaStore(pinia)
    broken.$dispose()
    delete piniaOfStore(broken).state.value[broken.$id]
    throw error
  }
}

export function createFamilyEntry(slot: Slot, usePiniaStore: UsePiniaStore): PiniaStore {
  const { registry, definition } = slot.store
  const piniaId = usePiniaStore?.$id
  if (typeof usePiniaStore !== 'function' || piniaId === undefined) fail('bad-family', definition, encodeId(slot.id))
  const pinia = piniaOfApp(registry.app)
  // Pinia would fall back to the instance of whichever request came last.
  if (!IS_CLIENT && !pinia && registry.server) fail('no-pinia', definition)

  const claimed = claims.get(registry) ?? new Set()
  claims.set(registry, claimed)
  if (claimed.has(piniaId)) fail('pinia-id-clash', definition, piniaId)
  // An entry that ended in this flush must not pass its state on.
  deletions.get(piniaId)?.()
  const saved = savedFor(slot)
  const renderedState = saved && renderedPiniaState(registry.page!, saved)
  // A retired slot's state has left Pinia.
  if (renderedState && isHydrated(slot)) pinia!.state.value[piniaId] ??= { ...renderedState }

  const entry = createPiniaStore(usePiniaStore, pinia)
  claimed.add(piniaId)
  const scope = scopeOfStore(entry)
  if (scope) entryOfScope.set(scope, slot)
  for (const [key, value] of Object.entries(renderedState ?? {})) {
    const state: unknown = Reflect.get(toRaw(entry), key)
    if (isRef(state)) compareWithRendered(state, unref(value))
  }

  const dispose = entry.$dispose
  entry.$dispose = () => endSlot(slot)
  onScopeDispose(() => {
    if (scope) stopScope(scope)
    dispose()
    severStore(entry)
    claimed.delete(piniaId)
    // A leaving component's watchers may still read the state in this flush.
    if (!IS_CLIENT && registry.server) delete pinia!.state.value[piniaId]
    else deleteStateAfterFlush(piniaOfStore(entry), piniaId)
  })
  return entry
}

/** Keeps Pinia's part of the payload in step with the family's slots. */
export function familyPayload(store: Store): void {
  const { page } = store.registry
  function takeUnreadState(slot: Slot): void {
    const saved = !slot.entry && savedFor(slot)
    if (saved) takePiniaState(page!, saved)
  }
  addHooks(store, { retired: takeUnreadState, ended: takeUnreadState })
  if (!IS_CLIENT) {
    addHooks(store, {
      save(slot, saved: Saved) {
        saved.pinia = (slot.entry as PiniaStore).$id
      },
    })
  }
}
