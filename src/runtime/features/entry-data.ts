import { fail } from '../core/diagnostics'
import { creatingSlot } from '../core/entry'
import { useFeature } from '../core/features'
import type { EntryData, LoadContext } from '../types'
import { Load } from './load'
import type { Handler } from './load-run'
import { countKeyless, loads, loadsOf } from './loads'

/**
 * Loads data for the entry being created, once for each id. The result travels in the payload.
 * `store.load(id)` waits for it, and ending the entry aborts it. Without a key, the payload matches loads by their order.
 * @example
 * const fetch = useRequestFetch()
 * const { data, status } = useEntryData('comments', ({ signal }) => fetch(`/api/issues/${id}/comments`, { signal }))
 */
export function useEntryData<T>(handler: (context: LoadContext) => T | Promise<T>): EntryData<T>
export function useEntryData<T>(key: string, handler: (context: LoadContext) => T | Promise<T>): EntryData<T>
export function useEntryData(keyOrHandler: string | Handler, keyedHandler?: Handler): EntryData<unknown> {
  const slot = creatingSlot('useEntryData')
  const hasKey = typeof keyOrHandler === 'string'
  const handler = hasKey ? keyedHandler : keyOrHandler
  if (typeof handler !== 'function') fail('bad-argument', slot.store.definition, 'useEntryData(\'key\', ({ signal }) => promise)')

  const key = hasKey ? keyOrHandler : countKeyless(slot)
  let load = loadsOf(slot).find(other => other.key === key)
  if (!load) {
    load = new Load(slot, key, handler)
    useFeature(slot.store, loads).add(load)
    load.startIfStale()
  }
  return load.toMembers()
}
