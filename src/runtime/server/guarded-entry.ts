// On a server an entry is one proxy, which checks the request and unwraps refs. Vue's own proxy is made only when a
// member needs it. To Vue the guard is a read-only view of that proxy: it is the one kind of reactive object that Vue
// stores as it is, so an entry that was put in a ref keeps its identity and its guard.
import { isProxy, isRef, reactive, shallowRef, toRaw, triggerRef } from 'vue'
import { forward } from '../core/forward'
import { isObject } from '../core/ids'
import { FLAG_PREFIX, IS_REACTIVE, IS_READONLY, IS_REF, RAW, SKIP } from '../core/vue-internals'

type Members = Record<PropertyKey, unknown>

/** Vue asks any object for its flags, and a promise for `then`. Neither gives a value away. */
function isProbe(key: PropertyKey | undefined): boolean {
  return key === 'then' || (typeof key === 'string' && key.startsWith(FLAG_PREFIX))
}

function createHandler(check: () => void): ProxyHandler<Members> {
  /** Triggered when a ref or a function is replaced or deleted. Their reads skip Vue's tracking of keys. */
  const shape = shallowRef()

  function change(members: Members, isReplaced: boolean, apply: (tracked: Members) => boolean): boolean {
    check()
    const isDone = apply(reactive(members))
    if (isReplaced) triggerRef(shape)
    return isDone
  }

  return {
    get(members, key, receiver) {
      if (key === IS_REF) return false
      if (isProbe(key)) {
        if (key === RAW) return reactive(members)
        return key === IS_REACTIVE || key === IS_READONLY || members[key]
      }
      check()
      const value = Reflect.get(members, key, receiver)
      if (isRef(value) || typeof value === 'function') {
        void shape.value
        return isRef(value) ? value.value : value
      }
      // This tracks the key without running a getter twice.
      void (key in reactive(members))
      return isObject(value) ? reactive(value) : value
    },
    set(members, key, value) {
      const old = Object.getOwnPropertyDescriptor(members, key)?.value
      return change(members, typeof old === 'function' || (isRef(old) && isRef(value)), tracked =>
        Reflect.set(tracked, key, value),
      )
    },
    deleteProperty: (members, key) => change(members, true, tracked => Reflect.deleteProperty(tracked, key)),
    has(members, key) {
      check()
      return key in reactive(members)
    },
    getOwnPropertyDescriptor(members, key) {
      check()
      return Reflect.getOwnPropertyDescriptor(members, key)
    },
    ownKeys(members) {
      check()
      return Reflect.ownKeys(reactive(members))
    },
  }
}

/** For what has a proxy of its own, or can have none: a Pinia store, a collection, a frozen or raw object. */
function guardWhole(members: object, check: () => void): object {
  const entry = reactive(members) as Members
  const isRaw = !isProxy(entry)
  const flags = new Proxy(
    {},
    {
      get: (_target, key) =>
        isRaw ? key === SKIP || entry[key] : key === RAW ? entry : key === IS_READONLY || entry[key],
    },
  )
  // A raw object's methods may use private fields, which no proxy has.
  const bound = new Proxy({}, {
    get(_target, key) {
      const value = entry[key]
      return typeof value === 'function' && key !== 'constructor' && !Object.hasOwn(entry, key)
        ? value.bind(entry)
        : value
    },
  })
  const isArray = Array.isArray(members)
  const guard = forward((key) => {
    if (isProbe(key)) return flags
    check()
    // Called on the guard, Vue's array methods would give read-only items.
    return (isRaw || isArray) && key !== undefined ? bound : entry
  })
  return isArray ? asArray(guard, toRaw(members), check) : guard
}

/** `Array.isArray` and `JSON.stringify` ask whether a proxy's target is an array. */
function asArray(guard: object, array: unknown[], check: () => void): object {
  return new Proxy(array, {
    get: (_array, key) => Reflect.get(guard, key),
    set: (_array, key, value) => Reflect.set(guard, key, value),
    has: (_array, key) => Reflect.has(guard, key),
    deleteProperty: (_array, key) => Reflect.deleteProperty(guard, key),
    ownKeys: () => Reflect.ownKeys(guard),
    getOwnPropertyDescriptor(_array, key) {
      check()
      return Reflect.getOwnPropertyDescriptor(array, key)
    },
  })
}

/** Returns a function that turns a creator's result into an entry which calls `check` at each use. */
export function createGuard(check: () => void): (members: object) => object {
  const handler = createHandler(check)
  return (members) => {
    const isPlain
      = Object.getPrototypeOf(members) === Object.prototype
        && !isProxy(members)
        && !(SKIP in members)
        && Object.isExtensible(members)
    return isPlain ? new Proxy(members as Members, handler) : guardWhole(members, check)
  }
}
