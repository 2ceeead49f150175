// The check of the Vue internals that only the DevTools read. A change there is worth a warning, and no more.
import { computed, reactive, shallowRef, toRef } from 'vue'
import { peekRef } from '../dev/vue-dev-internals'
import type { Check } from './check'

export const devtoolsChecks: Check[] = [{
  internals: 'ref._value, ref._rawValue, ref._object, ref._key, dep.version or computed.flags',
  affects: 'only the values that DevTools shows',
  works() {
    const source = shallowRef(1)
    const doubled = computed(() => source.value * 2)
    const seen = [peekRef(source), peekRef(toRef(reactive({ size: 3 }), 'size')), peekRef(doubled)]
    void doubled.value
    seen.push(peekRef(doubled))
    source.value++
    seen.push(peekRef(doubled))
    return JSON.stringify(seen) === JSON.stringify([
      { kind: 'value', value: 1 },
      { kind: 'property', object: { size: 3 }, key: 'size' },
      { kind: 'computed', state: 'unread' },
      { kind: 'computed', value: 2, state: 'fresh' },
      { kind: 'computed', value: 2, state: 'stale' },
    ])
  },
}]
