// The Vue internals that only development tools use. test/unit/devtools.test.ts fails when one of them changes.
import { ExternalRef } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'

/** What a ref holds, as far as that can be told without running code. */
export type Peeked
  = | { kind: 'value', value: unknown }
    | { kind: 'computed', value: unknown, state: 'unread' | 'stale' | 'fresh' }
    | { kind: 'property', object: object, key: PropertyKey }
    | { kind: 'custom' }

interface Dep { version?: number, computed?: Computed }
interface Link { dep: Dep, version: number, nextDep?: Link }
interface Computed { dep: Dep, deps?: Link, flags: number, _value: unknown }

/** In Vue 3.6: the flags of a computed whose input has changed, or may have. */
const DIRTY_OR_PENDING = 16 | 32

function isStale({ deps }: Computed): boolean {
  for (let link = deps; link; link = link.nextDep) {
    if (link.version !== link.dep.version || (link.dep.computed && isStale(link.dep.computed))) return true
  }
  return false
}

function stateOf(computed: Computed): 'unread' | 'stale' | 'fresh' {
  const { version } = computed.dep
  if (version !== undefined) return !version ? 'unread' : isStale(computed) ? 'stale' : 'fresh'
  if (!(computed.flags & DIRTY_OR_PENDING)) return 'fresh'
  return !computed.deps && computed._value === undefined ? 'unread' : 'stale'
}

/** Looks into a ref without running its getter or subscribing to it. */
export function peekRef(ref: object): Peeked {
  if (ref instanceof ExternalRef) return { kind: 'value', value: ref.current }
  const inner = ref as Computed & { _object: object, _key: PropertyKey }
  if ('_rawValue' in ref) return { kind: 'value', value: inner._value }
  if ('_object' in ref) return { kind: 'property', object: inner._object, key: inner._key }
  if (!('fn' in ref)) return { kind: 'custom' }
  return { kind: 'computed', value: inner._value, state: stateOf(inner) }
}

/** A component's own name, or else the one that the compiler took from its file. */
export function componentName({ type }: Instance): string {
  return type.name || type.__name || type.__file?.replace(/^.*[/\\]|\.\w+$/g, '') || 'Anonymous'
}
