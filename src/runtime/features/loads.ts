// A store's loads: how each starts, and what `load`, `invalidate`, a new user and the payload do with them.
import { DEV, warnOnce } from '../core/diagnostics'
import { addHooks, findFeature, useFeature } from '../core/features'
import { encodeId } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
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

const doneOf = (load: Load): Promise<void> | undefined => load.done

const letThroughSoon = (load: Load): unknown => setTimeout(() => load.letThrough())

/** Resolves when none of the loads is pending. It starts the stale ones, and never rejects. */
export function whenSettled(awaited: Load[]): Promise<unknown> | undefined {
  for (const load of awaited) {
    load.startIfStale()
    if (!IS_CLIENT) load.wasAwaited = true
    // Those that hydrate in this turn saw it pending on the server too.
    if (load.isHeldBack) letThroughSoon(load)
    if (DEV) warnIfStalled(load)
  }
  return awaited.length > 1 && awaited.some(doneOf) ? Promise.all(awaited.map(doneOf)) : awaited[0]?.done
}

/** The same, but it rejects as a load has. A reader of `data` may start the next run before we go on, so it looks again. */
function whenLoaded(awaited: Load[]): Promise<unknown> | undefined {
  const pending = whenSettled(awaited)
  if (pending) return pending.then(() => whenLoaded(awaited))
  for (const { failure } of awaited) {
    if (failure) return Promise.reject(failure.reason)
  }
}

function save(load: Load, saved: SavedWithData): void {
  const { key, data, status, error, wasShownEarly, wasAwaited } = load
  if (wasShownEarly) (saved.early ??= []).push(key)
  // Nobody waited, so the page shows the loading state and the browser loads.
  if (wasShownEarly && !wasAwaited) return
  if (status.current === 'error') (saved.errors ??= new Map()).set(key, error.current)
  if (status.current !== 'success' && data.current === undefined) return
  if (saved.data) saved.data.push([key, data.current])
  else saved.data = [[key, data.current]]
}

export function loads(store: Store): Loads {
  const { registry } = store
  const { page } = registry
  const server = IS_CLIENT ? undefined : registry.server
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

  function ready(slot: Slot): Promise<unknown> | undefined {
    const ofSlot = bySlot.get(slot) ?? NONE
    const isHydrating = isHydratingNow(registry)
    for (const load of ofSlot) {
      // A failure on the server stands while its HTML hydrates, so that both sides show the same.
      const sentError = isHydrating && !load.isHeldBack && sent?.rendered(slot, load.key)?.error
      if (sentError) return Promise.reject(sentError)
      if (load.canRetry && !page?.host.isHydrating && !abandonment) load.refresh()
    }
    const circle = ofSlot.some(doneOf) && noteWait(slot)
    return circle ? Promise.reject(circle) : whenLoaded(ofSlot)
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
        if (load.isStale || (isNewUser && load.canRetry && !isHydratingNow(registry))) load.refresh()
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
