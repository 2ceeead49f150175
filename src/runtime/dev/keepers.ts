// Says in words who uses a store, and why an entry has not been freed.
import { findFeature, useFeature } from '../core/features'
import { encodeId } from '../core/ids'
import { entryOfScope } from '../core/links'
import type { Link, Slot, Store } from '../core/model'
import { isObserved } from '../core/vue-internals'
import { limits } from '../features/limits'
import { resolveOptions } from '../features/options'
import { useCount } from '../features/use-count'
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
  const reasons = tally([...usage.links].map(link => `held by ${describeLink(link)}`))
  if (usage.probe && isObserved(usage.probe)) reasons.push('read by a live effect')
  if (reasons.length || slot.waiters) return reasons

  const { gcTime, max } = slot.store.definition.options
  if (gcTime !== undefined) reasons.push(`idle, within gcTime ${gcTime}`)
  if (max !== undefined) reasons.push(`idle, ${usages!.size} of max ${max}`)
  return reasons
}

/** A function that lists the reasons for which a slot of the store is still there. */
export function keepersIn(store: Store): (slot: Slot) => string[] {
  const ofStore = byUseCount(store)
  return (slot) => {
    if (slot.phase === 'retired') return ['for a late hydration']
    return [...slot.waiters ? ['awaited by load()'] : [], ...byLimits(slot), ...ofStore ? [ofStore] : []]
  }
}
