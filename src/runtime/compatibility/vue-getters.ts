// Tries what records/getter-internals.ts does to an effect.
import { ReactiveEffect, shallowRef } from 'vue'
import { dependsOn } from '../core/vue-internals'
import { forgetStateOf, ignoreWrites, setScheduler } from '../records/getter-internals'
import type { Check } from './check'

function startEffect(read: () => unknown, wake: () => void = () => {}): ReactiveEffect {
  const effect = new ReactiveEffect(read)
  setScheduler(effect, wake)
  effect.run()
  return effect
}

export const getterChecks: Check[] = [{
  internals: 'effect.scheduler, effect.notify, effect.flags or link.version',
  affects: 'a record store following its source, and not waking itself',
  works() {
    const source = shallowRef(0)
    let wakes = 0
    const effect = startEffect(() => source.value, () => wakes++)
    source.value++
    const wasDirty = effect.dirty
    ignoreWrites(effect)
    const isClean = !effect.dirty
    source.value++
    return wasDirty && isClean && effect.dirty && wakes === 2
  },
}, {
  internals: 'effect.deps or link.prevDep',
  affects: 'setting up a source\'s composables only once',
  works() {
    const [key, state, other] = [shallowRef(0), shallowRef(0), shallowRef(0)]
    let inputs = [key, state, other]
    const getter = startEffect(() => inputs.map(input => input.value))
    forgetStateOf(state, getter, [startEffect(() => state.value)])
    const followed = (): string => [key, state, other].map(input => +dependsOn(getter, input)).join('')
    const afterForgetting = followed()
    // Vue walks the links that were left, at the next run.
    inputs = []
    getter.run()
    return afterForgetting === '101' && followed() === '000'
  },
}]
