// A page that `<KeepAlive>` has parked still renders and watches, but nobody sees it.
import { onActivated, onDeactivated, onMounted, queuePostFlushCb, shallowRef } from 'vue'
import { creating } from '../core/entry'
import { callingComponent, isObserved } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'
import { canBeParked, effectsOfComponent, isParked } from './component-internals'

// Only a browser parks pages, so no request sees these.
const componentOfEffect = new WeakMap<object, Instance>()
let hasEverParked = false

/** Notes when the component is parked. `onReturn` runs once in a flush, however many components return in it. */
export function followParking(component: Instance, onReturn: () => void): void {
  if (!canBeParked(component)) return
  function noteEffects(): void {
    hasEverParked = true
    for (const effect of effectsOfComponent(component)) componentOfEffect.set(effect, component)
  }
  onDeactivated(noteEffects, component)
  if (hasEverParked && isParked(component)) onMounted(noteEffects, component)
  onActivated(() => queuePostFlushCb(onReturn), component)
}

/** Whether a live template or watcher reads the ref, other than a parked page's. */
export function isShown(ref: object | undefined): boolean {
  return isObserved(ref, effect => !isParked(componentOfEffect.get(effect)))
}

/**
 * A ref that the calling computed or watcher depends on, if there is one. A creator runs untracked, so its caller
 * counts.
 */
function refOfCaller(): object | undefined {
  const probe = shallowRef()
  void probe.value
  return creating[0] ? creating[0].replaced : probe
}

/** Whether the calling code runs for parked pages alone. */
export function isCallerParked(): boolean {
  if (!hasEverParked) return false
  const component = callingComponent()
  if (component) return isParked(component)
  const ref = refOfCaller()
  return isObserved(ref) && !isShown(ref)
}
