// A component can only hydrate if it renders what the server did. When a value that it shows has changed since, it is
// rendered afresh instead: it mounts in place of the server's HTML. So no old value is ever put back into an entry.
import { shallowRef, toRaw } from 'vue'
import type { Ref } from 'vue'
import { addHooks, findFeature } from '../core/features'
import type { Store } from '../core/model'
import { shareEqualParts } from '../core/sharing'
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

/** Returns a function for each read of a value, which notes a difference unless the value equals the server's. */
export function createComparer(rendered: unknown): (value: unknown) => void {
  let equal = toRaw(rendered)
  let different: unknown
  return (read) => {
    const value = toRaw(read)
    if (Object.is(value, equal)) return
    // A setup that runs on both sides may have put in a copy of what was there. Each value is compared only once.
    if (value !== different && shareEqualParts(equal, value) === equal) {
      equal = value
    }
    else {
      different = value
      noteDifference()
    }
  }
}

/** Makes a ref note each read at which it has another value than it had on the server. */
export function compareWithRendered(ref: Ref<unknown>, rendered: unknown): void {
  const compare = createComparer(rendered)
  const prototype = Object.getPrototypeOf(ref)
  Object.defineProperty(ref, 'value', {
    configurable: true,
    get() {
      const value = Reflect.get(prototype, 'value', ref)
      compare(value)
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
