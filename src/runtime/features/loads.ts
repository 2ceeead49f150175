// A store's loads: how each starts, and what `load`, `invalidate`, a new user and the payload do with them.
import { DEV, warnOnce } from '../core/diagnostics'
import { addHooks, findFeature, useFeature } from '../core/features'
import { encodeId } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { EVERY_KEY } from '../core/slot'
import { addUser } from './entry-users'
import type { LoadKey, Saved } from './hydration'
import type { Load } from './load'
import { noteWait, warnIfStalled } from './load-waits'
import { rewindWhileHydrating } from './rewind'
import { isHydratingNow, sentFor } from './sent'
import { sentData } from './sent-data'
import type { Found, Rendered } from './sent-data'

/** What a server saves of an entry. The payload keeps `data` apart from the rest. */
export interface SavedWithData extends Saved {
  data?: [LoadKey, unknown][]
}

export interface Loads {
  bySlot: Map<Slot, Load[]>
  /** Adds a load to the entry being created. It starts from `known`, or from what a payload brought, or else is stale. */
  add: (load: Load, known?: Found) => void
}

const NONE: Load[] = []

export const loadsOf = (slot: Slot): Load[] => findFeature(slot.store, loads)?.bySlot.get(slot) ?? NONE

export const countKeyless = (slot: Slot): number => loadsOf(slot).filter(load => typeof load.key === 'number').length

/** Resolves when none of the loads is pending. It starts the stale ones, and never rejects. */
export function whenSettled(awaited: Load[]): Promise<unknown> | undefined {
  const pending: Promise<void>[] = []
  for (const load of awaited) {
    load.startIfStale()
    load.wasAwaited = true
    // Those that hydrate in this turn saw it pending on the server too.
    if (load.isHeldBack) setTimeout(() => load.letThrough())
    if (DEV) warnIfStalled(load)
    if (load.done) pending.push(load.done)
  }
  return pending.length > 1 ? Promise.all(pending) : pending[0]
}

function save(load: Load, saved: SavedWithData): void {
  const { key, data, status, error, wasShownEarly, wasAwaited } = load
  if (wasShownEarly) (saved.early ??= []).push(key)
  // Nobody waited, so the page shows the loading state and the browser loads.
  if (wasShownEarly && !wasAwaited) return
  if (status.value === 'error') (saved.errors ??= new Map()).set(key, error.value)
  if (status.value === 'success' || data.value !== undefined) (saved.data ??= []).push([key, data.value])
}

export function loads(store: Store): Loads {
  const { registry } = store
  const { page } = registry
  const server = import.meta.client ? undefined : registry.server
  const sent = useFeature(store, sentData)
  const bySlot = new Map<Slot, Load[]>()
  const usersBySlot = new WeakMap<Slot, WeakSet<object>>()
  /** On the server, once the visitor has left: what every load fails with. */
  let abandonment: Error | undefined

  server?.whenVisitorLeaves?.(() => {
    const reason = Object.assign(new Error('The visitor has left.'), { statusCode: 499 })
    // The framework logs an error of any other kind as unhandled.
    abandonment = registry.publicError?.(reason) ?? reason
    for (const load of [...bySlot.values()].flat()) {
      if (load.done) load.reject(abandonment)
    }
  })

  /** Starts the load from what the server rendered for it, if that still holds. Returns whether it did. */
  function restore(load: Load, { data, error, wasEarly }: Rendered): boolean {
    if (!sent!.startsFromPage(load.slot)) return false
    function show(): void {
      if (data) load.put(data.value)
      if (error) load.reject(error, error)
    }
    const isAnswered = !!(data || error)
    if (wasEarly && page!.host.isHydrating) {
      load.holdBack(isAnswered ? show : undefined)
      page!.afterHydration(() => load.letThrough())
    }
    else {
      show()
    }
    return isAnswered
  }

  function rewindToRendered(load: Load, { data, error }: Rendered): void {
    rewindWhileHydrating(load.slot, load.data, data?.value)
    rewindWhileHydrating(load.slot, load.error, error)
    rewindWhileHydrating(load.slot, load.status, error ? 'error' : data ? 'success' : 'pending')
  }

  async function ready(slot: Slot): Promise<void> {
    const ofSlot = bySlot.get(slot) ?? []
    const isHydrating = isHydratingNow(registry)
    for (const load of ofSlot) {
      // A failure on the server stands while its HTML hydrates, so that both sides show the same.
      const sentError = isHydrating && !load.isHeldBack && sent?.rendered(slot, load.key)?.error
      if (sentError) throw sentError
      if (load.failure && !load.done && !page?.host.isHydrating && !abandonment) load.refresh()
    }
    if (ofSlot.some(load => load.done)) noteWait(slot)
    // A reader of `data` may start the next run before we go on.
    for (let pending = whenSettled(ofSlot); pending; pending = whenSettled(ofSlot)) await pending
    for (const { failure } of ofSlot) {
      if (failure) throw failure.reason
    }
  }

  addHooks(store, {
    ready,
    stopped(slot) {
      const ofSlot = bySlot.get(slot)
      bySlot.delete(slot)
      ofSlot?.forEach(load => load.end())
    },
    outdated(key) {
      const slot = store.slots.get(key)
      const outdated = key === EVERY_KEY ? [...bySlot.values()].flat() : slot ? loadsOf(slot) : []
      return Promise.all(outdated.map((load) => {
        // A server's template has no effect to tell by.
        if (server || load.isWatched) return load.refresh()
        load.markStale()
      }))
    },
    accessed(slot) {
      const ofSlot = bySlot.get(slot)
      if (!ofSlot || server) return
      if (!usersBySlot.has(slot)) usersBySlot.set(slot, new WeakSet())
      const isNewUser = addUser(usersBySlot.get(slot)!, registry)
      for (const load of ofSlot) {
        if (load.isStale || (isNewUser && load.failure && !load.done && !isHydratingNow(registry))) load.refresh()
      }
    },
  })

  if (sent) {
    const consume = (slot: Slot): void => sent.consume(slot, loadsOf(slot).map(load => load.key))
    addHooks(store, { live: consume, ended: consume })
    if (DEV) addHooks(store, { live: warnOfShiftedLoads })
  }

  if (server) {
    addHooks(store, {
      save(slot, saved: SavedWithData) {
        for (const load of bySlot.get(slot) ?? []) save(load, saved)
        if (DEV && countKeyless(slot)) saved.keyless = countKeyless(slot)
      },
    })
  }

  return {
    bySlot,
    add(load, known) {
      const { slot } = load
      const ofSlot = bySlot.get(slot)
      if (ofSlot) ofSlot.push(load)
      else bySlot.set(slot, [load])
      if (!load.handler) return

      const rendered = sent?.rendered(slot, load.key)
      const isRestored = !known && rendered && restore(load, rendered)
      const found = known ?? (isRestored ? undefined : sent?.arrived(slot, load.key))
      if (found) load.put(found.value)
      else if (abandonment) load.reject(abandonment)
      else if (!isRestored) load.isStale = true
      if (rendered) rewindToRendered(load, rendered)
    },
  }
}

/** Loads without keys are matched by their order, so both sides must have as many. */
function warnOfShiftedLoads(slot: Slot): void {
  const onServer = sentFor(slot)?.keyless
  if (onServer && onServer !== countKeyless(slot)) warnOnce('load-order', slot.store, encodeId(slot.id))
}
