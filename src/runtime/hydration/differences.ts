// A component can only hydrate if it renders what the server did. When a value that it shows has changed since, it is
// rendered afresh instead: it mounts in place of the server's HTML. So no old value is ever put back into an entry.
import { shallowRef, toRaw } from 'vue'
import type { Ref } from 'vue'
import { addHooks, findFeature } from '../core/features'
import type { Store } from '../core/model'
import { callingComponent, isHydratingComponent, onCurrentComponent } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'
import { mountInsteadOfHydrating, rendersFrom } from './hydration-internals'
import { snapshot } from './snapshot'

// Only a browser hydrates, so no request sees these.
/** Whatever reads a changed value depends on this ref too. That finds a reader behind a cached computed. */
let marker: Ref<undefined> | undefined
/** The hydrating components, each with whether it has read a changed value itself. */
const hasReadDifference = new WeakMap<Instance, boolean>()

function watchComponent(component: Instance | null): void {
  if (!isHydratingComponent(component) || hasReadDifference.has(component)) return
  hasReadDifference.set(component, false)
  mountInsteadOfHydrating(component, () => hasReadDifference.get(component) || rendersFrom(component, marker!))
}

/** Call it when a value is read that is not what the server rendered. */
export function noteDifference(): void {
  if (!marker) {
    marker = shallowRef()
    onCurrentComponent(watchComponent)
  }
  void marker.value
  const component = callingComponent()
  watchComponent(component)
  if (isHydratingComponent(component)) hasReadDifference.set(component, true)
}

/** Makes a ref note each read at which it has another value than it had on the server. */
export function compareWithRendered(ref: Ref<unknown>, rendered: unknown): void {
  const prototype = Object.getPrototypeOf(ref)
  Object.defineProperty(ref, 'value', {
    configurable: true,
    get() {
      const value = Reflect.get(prototype, 'value', ref)
      if (!Object.is(toRaw(value), toRaw(rendered))) noteDifference()
      return value
    },
    set: value => Reflect.set(prototype, 'value', value, ref),
  })
}

/** After a clear, any entry of the store may differ from the server's, which was the earlier user's. */
export function differsAfterClear(store: Store): void {
  const isCleared = (): boolean => !!(store.clearedAt || store.registry.page!.isCleared)
  const { saved } = findFeature(store, snapshot)!
  if (saved.size) addHooks(store, { accessed: slot => isCleared() && saved.has(slot.key) && noteDifference() })
}
