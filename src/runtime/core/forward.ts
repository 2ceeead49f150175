import { toRaw } from 'vue'
import { IS_READONLY, IS_REF, isTracking, RAW } from './vue-internals'

/** Gets the key that is being read, if any. */
type Current = (key?: PropertyKey) => object

/** A proxy's handler. It holds `current`, as every key of a target is checked again at each listing of keys. */
class Forwarding implements ProxyHandler<object> {
  declare protected readonly current: Current

  constructor(current: Current) {
    this.current = current
  }

  get(_target: object, key: PropertyKey): unknown {
    // A template asks `isRef` before each read, which needs no look-up.
    return key !== IS_REF && (this.current(key) as Record<PropertyKey, unknown>)[key]
  }

  set(_target: object, key: PropertyKey, value: unknown): boolean {
    return Reflect.set(this.current(), key, value)
  }

  has(_target: object, key: PropertyKey): boolean {
    return key in this.current()
  }

  deleteProperty(_target: object, key: PropertyKey): boolean {
    return Reflect.deleteProperty(this.current(), key)
  }

  // The next three go around Vue's own proxy, which is slow, unless it has something to track.
  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(isTracking() ? this.current() : toRaw(this.current()))
  }

  getPrototypeOf(): object | null {
    return Reflect.getPrototypeOf(toRaw(this.current()))
  }

  getOwnPropertyDescriptor(_target: object, key: PropertyKey): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(toRaw(this.current()), key)
    // A proxy may report only configurable properties that its target lacks.
    if (descriptor) descriptor.configurable = true
    return descriptor
  }
}

/** For DevTools: what each forwarding object stood for last, to be read without a look-up. */
export const lastTargets = /* @__PURE__ */ new WeakMap<object, () => object>()

/** An object that stands for whatever `current` returns now. Vue takes it for that reactive object. */
export function forward(current: Current): object {
  return new Proxy({}, new Forwarding(current))
}

/**
 * To Vue it is a read-only view of the reactive object. That is the one kind that a ref stores as it is: of any other
 * it would keep the object that is current now.
 */
class EntryForwarding extends Forwarding {
  override get(target: object, key: PropertyKey): unknown {
    return key === RAW ? this.current() : key === IS_READONLY || super.get(target, key)
  }
}

/** `forward` for an entry. It goes on following when it is put in a ref or a reactive object. */
export function forwardEntry(current: Current): object {
  return new Proxy({}, new EntryForwarding(current))
}
