// The internals of Vue's `computed` that shared-computeds.ts needs, in 3.5 and 3.6. compatibility/vue-server.ts
// refuses a Vue that has changed one, and test/unit/nitro/shared-computeds.test.ts fails.
import { computed } from 'vue'

/** Vue calls `fn` as a method, also when it checks a reader's inputs without reading `value`. */
export interface Computed {
  readonly value: unknown
  fn: (this: Computed, previous?: unknown) => unknown
}

export type ValueGetter = (this: Computed) => unknown

// On the prototype, which outlives this module when a dev server loads it again.
const VUE_GETTER: unique symbol = Symbol.for('nuxt-cache-store:computed-value')

const prototype: { [VUE_GETTER]?: ValueGetter } = Object.getPrototypeOf(computed(() => {}))

const currentGetter = (): ValueGetter => Object.getOwnPropertyDescriptor(prototype, 'value')?.get as ValueGetter

/** Vue's own getter of `value`. */
export const readValue: ValueGetter = prototype[VUE_GETTER] ?? currentGetter()

/** Makes `get` the getter of every computed's `value`. Returns the getter that it replaces. */
export function interceptReads(get: ValueGetter): ValueGetter {
  const replaced = currentGetter()
  if (replaced !== get) Object.defineProperties(prototype, { value: { get }, [VUE_GETTER]: { value: readValue } })
  return replaced
}
