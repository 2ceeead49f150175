import { toRaw } from 'vue'
import { IS_REF, isTracking } from './vue-internals'

/** Gets the key that is being read, if any. */
type Current = (key?: PropertyKey) => object

interface Target { current: Current }

const forwarding: ProxyHandler<Target> = {
  // A template asks `isRef` before each read, which needs no look-up.
  get: ({ current }, key) => key !== IS_REF && (current(key) as Record<PropertyKey, unknown>)[key],
  set: ({ current }, key, value) => Reflect.set(current(), key, value),
  has: ({ current }, key) => key in current(),
  deleteProperty: ({ current }, key) => Reflect.deleteProperty(current(), key),
  // Vue's own proxy is slow here, and only adds tracking. `toRefs` in a creator needs none.
  ownKeys: ({ current }) => Reflect.ownKeys(isTracking() ? current() : toRaw(current())),
  getPrototypeOf: ({ current }) => Reflect.getPrototypeOf(current()),
  getOwnPropertyDescriptor({ current }, key) {
    const descriptor = Reflect.getOwnPropertyDescriptor(current(), key)
    // A proxy may report only configurable properties that its target lacks.
    if (descriptor) descriptor.configurable = true
    return descriptor
  },
}

/** For DevTools: what each forwarding object stood for last, to be read without a look-up. */
export const lastTargets = /* @__PURE__ */ new WeakMap<object, () => object>()

/** An object that stands for whatever `current` returns now. Vue takes it for that reactive object. */
export function forward(current: Current): object {
  return new Proxy({ current }, forwarding)
}
