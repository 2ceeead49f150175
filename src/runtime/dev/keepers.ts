// Says in words who uses a store, and why an entry has not been freed.
import { statesOf } from '../cache/cache'
import { findFeature, useFeature } from '../core/features'
import { encodeId } from '../core/ids'
import { entryOfScope } from '../lifetime/links'
import type { Link } from '../lifetime/links'
import type { Slot, Store } from '../core/model'
import { isRead, limits } from '../lifetime/limits'
import { resolveOptions } from '../core/options'
import { useCount } from '../lifetime/use-count'
import { listsOver } from '../lists/follow-rows'
import { componentName } from './vue-dev-internals'

/** The binding, when the build named the store after its file and binding. */
export function labelOf({ definition: { name, origin } }: Store): string {
  return (name === origin ? name?.slice(name.lastIndexOf('#') + 1).replace(/^default$/, name) : name) ?? 'unnamed'
}

function describeLink({ scope, component }: Link): string {
  const owner = scope && entryOfScope.get(scope)
  if (owner) return `${labelOf(owner.store)}(${encodeId(owner.id)})`
  return component ? `<${componentName(component)}>` : 'an effect scope'
}

/** Each text once, with how often it came. */
function tally(texts: string[]): string[] {
  const counts = new Map<string, number>()
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1)
  return [...counts].map(([text, count]) => count > 1 ? `${text} × ${count}` : text)
}

/** Those who make up the use count. */
export function usersOf(store: Store): string[] {
  const { count, links } = useFeature(store, useCount).users!()
  const linked = [...links].map(describeLink)
  return tally([...linked, ...Array.from({ length: count - linked.length }, () => 'mount()')])
}

/** What the use count does for every entry of the store. */
function byUseCount(store: Store): string | undefined {
  const { gcTime, max } = store.definition.options
  if (gcTime !== undefined) return
  const { count, links, clearsAtZero } = useFeature(store, useCount).users!()
  const clears = clearsAtZero || (!links.size && resolveOptions(store, undefined).autoClearUnused)
  if (!clears) return max === undefined ? 'autoClearUnused is off' : undefined
  return count ? `use count ${count}` : 'no user has left yet'
}

function byLimits(slot: Slot): string[] {
  const usages = findFeature(slot.store, limits)
  const usage = usages?.get(slot)
  if (!usage) return []
  const links = [...usage.links ?? []].filter(link => link.scope!.active)
  const reasons = tally(links.map(link => `held by ${describeLink(link)}`))
  if (isRead(slot)) reasons.push('read by a live effect')
  if (reasons.length || slot.holds) return reasons

  const { gcTime, max } = slot.store.definition.options
  if (gcTime !== undefined) reasons.push(`idle, within gcTime ${gcTime}`)
  if (max !== undefined) reasons.push(`idle, ${usages!.size} of max ${max}`)
  return reasons
}

/** The lists that have the slot among their rows. */
export function listsHolding(slot: Slot): string[] {
  return [...findFeature(slot.store, listsOver) ?? []]
    .filter(({ rows, marks }) => rows.get(slot.key) === slot || marks.has(slot.key))
    .map(({ state }) => `${labelOf(state.slot.store)}(${encodeId(state.slot.id)})`)
}

function byHolds(slot: Slot): string[] {
  const writes = statesOf(slot).flatMap(state => state.writes)
    .map(write => write.isKept ? 'a kept write' : 'a pending write')
  const lists = listsHolding(slot).map(list => `a row of ${list}`)
  // A list holds a row once for its page, and once for its mark.
  const byLists = [...findFeature(slot.store, listsOver) ?? []]
    .reduce((sum, { rows, marks }) => sum + +(rows.get(slot.key) === slot) + +marks.has(slot.key), 0)
  return [...slot.holds > writes.length + byLists ? ['awaited by load()'] : [], ...tally(writes), ...lists]
}

/** A function that lists the reasons for which a slot of the store is still there. */
export function keepersIn(store: Store): (slot: Slot) => string[] {
  const ofStore = byUseCount(store)
  return (slot) => {
    if (slot.phase === 'retired') return ['for a late hydration']
    return [...byHolds(slot), ...byLimits(slot), ...ofStore ? [ofStore] : []]
  }
}
