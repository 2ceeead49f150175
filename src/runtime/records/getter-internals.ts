// What sources need of Vue's and Nuxt's insides. compatibility/vue-getters.ts refuses a Vue that has changed one of
// them, and test/unit/getters.test.ts fails. test/e2e/sources.test.ts fails when Nuxt has.
import { effectScope, ReactiveEffect, toRaw } from 'vue'
import type { Ref } from 'vue'
import type { Registry } from '../core/model'
import { IS_CLIENT } from '../core/side'

interface Link { dep: Node, sub: Node, version?: number, prevDep?: Link, nextDep?: Link }

/** An effect, or what an effect depends on. Only Vue 3.5 has `computed` and `version`. */
interface Node { deps?: Link, depsTail?: Link, flags?: number, computed?: Node, version?: number }

/** The flags by which Vue 3.6 knows that an effect is out of date. */
const DIRTY_OR_PENDING = 16 | 32

function linksOf(reader: object): Link[] {
  const links: Link[] = []
  for (let link = ((reader as Node).computed ?? reader as Node).deps; link; link = link.nextDep) links.push(link)
  return links
}

function setLinks(effect: Node, links: Link[]): void {
  links.forEach((link, at) => Object.assign(link, { sub: effect, prevDep: links[at - 1], nextDep: links[at + 1] }))
  effect.deps = links[0]
  effect.depsTail = links.at(-1)
}

/** Makes a change call `wake`, and not run the effect. Vue 3.6 has no `scheduler`, and tells a stopped effect too. */
export function setScheduler(effect: ReactiveEffect, wake: () => void): void {
  const notify = (): unknown => (effect as { active?: boolean }).active && wake()
  Object.assign(effect, 'scheduler' in effect ? { scheduler: wake } : { notify })
}

/** Makes the effect take the writes to what it has read as seen. */
export function ignoreWrites(effect: ReactiveEffect): void {
  const links = linksOf(effect)
  if (links[0]?.dep.version === undefined) {
    if (effect.dirty) (effect as Node).flags! &= ~DIRTY_OR_PENDING
  }
  else {
    for (const link of links) if (!link.dep.computed) link.version = link.dep.version
  }
}

/**
 * Makes a getter's effect forget the state behind the ref that it returned, from the first read of a part that one of
 * `watchers` follows. The composable read that while it set up. What was read earlier has chosen the ref.
 */
export function forgetStateOf(ref: Ref, effect: ReactiveEffect, watchers: object[]): void {
  const reader = effectScope(true).run(() => new ReactiveEffect(() => ref.value))!
  try {
    reader.run()
    const state = new Set<object>([reader])
    for (const part of state) for (const { dep } of linksOf(part)) state.add(dep)
    const watched = new Set(watchers.flatMap(linksOf).map(({ dep }) => dep))
    const links = linksOf(effect)
    const start = links.findIndex(({ dep }) => state.has(dep) && watched.has(dep))
    if (start < 0) return
    const isOwn = (link: Link, at: number): boolean => at >= start && state.has(link.dep)
    setLinks(effect as Node, links.filter((link, at) => !isOwn(link, at)))
    setLinks(reader as Node, [...linksOf(reader), ...links.filter(isOwn)])
  }
  finally {
    reader.stop()
  }
}

interface NuxtLoad {
  status: Ref<string>
  execute: (options?: { cause?: string }) => unknown
}

interface NuxtLoads {
  _asyncData: Record<string, NuxtLoad | undefined>
  _asyncDataPromises: Record<string, unknown>
}

/**
 * Runs a getter so that `useFetch` and `useAsyncData` join the load that their key has. At each call they would send a
 * pending or failed one again.
 */
export function joiningNuxtLoads<T>({ app, server }: Registry, getter: () => T): T {
  const nuxtApp = (app as { $nuxt?: NuxtLoads } | undefined)?.$nuxt
  if (!nuxtApp) return getter()
  const loads = toRaw(nuxtApp._asyncData)
  const promises = nuxtApp._asyncDataPromises
  const earlier = new Map<NuxtLoad | undefined, NuxtLoad['execute']>()
  for (const key in loads) {
    const load = loads[key]
    if (!load) continue
    const { execute } = load
    earlier.set(load, execute)
    load.execute = options =>
      options?.cause === 'initial' && load.status.value !== 'idle' ? promises[key] : execute(options)
  }
  try {
    return getter()
  }
  finally {
    for (const [load, execute] of earlier) load!.execute = execute
    // No render waits for a load that a getter began. In the payload its data would differ from the HTML.
    if (!IS_CLIENT && server) {
      for (const key in loads) if (!earlier.has(loads[key])) Reflect.deleteProperty(promises, key)
    }
  }
}
