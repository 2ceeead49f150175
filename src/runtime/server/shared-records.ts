// A record that two requests read, such as one of a list at module level, is read-only through their entries. That it
// is shared shows only when the second request reads it. What the first has written by then is taken back.
import { isReactive, toRaw, unref } from 'vue'
import { fail } from '../core/diagnostics'
import type { Definition } from '../core/model'
import { RAW } from '../core/vue-internals'

type Fields = Record<PropertyKey, unknown>

interface Use {
  /** Stands for the first request that read the record, without holding on to it. */
  first: symbol
  isShared: boolean
  /** Takes back each write of that request. */
  undos?: (() => void)[]
}

// It holds no value of a request, apart from the old values of that same record.
const uses = new WeakMap<object, Use>()

const SEARCHES = new Set<PropertyKey>(['includes', 'indexOf', 'lastIndexOf'])
const COLLECTION_WRITES = new Set<PropertyKey>(['set', 'add', 'delete', 'clear'])

function noteUse(record: object, request: symbol): Use {
  let use = uses.get(record)
  if (!use) uses.set(record, use = { first: request, isShared: false })
  if (use.first !== request && !use.isShared) {
    use.isShared = true
    use.undos?.splice(0).reverse().forEach(undo => undo())
  }
  return use
}

/** Stands for a record that may yet turn out to be shared, and notes how to take back each write. */
class Undoable implements ProxyHandler<object> {
  declare private readonly record: Fields
  declare private readonly raw: Fields
  declare private readonly use: Use

  constructor(record: object, use: Use) {
    this.record = record as Fields
    this.raw = toRaw(this.record)
    this.use = use
  }

  get(_target: object, key: PropertyKey): unknown {
    return key === RAW ? this.raw : this.record[key]
  }

  has(_target: object, key: PropertyKey): boolean {
    return key in this.record
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.record)
  }

  set(_target: object, key: PropertyKey, value: unknown): boolean {
    return this.write(key, () => Reflect.set(this.record, key, value))
  }

  deleteProperty(_target: object, key: PropertyKey): boolean {
    return this.write(key, () => Reflect.deleteProperty(this.record, key))
  }

  private write(key: PropertyKey, apply: () => boolean): boolean {
    const { record, raw, use } = this
    const [had, old] = [key in raw, unref(raw[key])]
    const isDone = apply()
    const written = unref(raw[key])
    ;(use.undos ??= []).push(() => {
      // Other code may have updated the field since.
      if (Object.is(unref(raw[key]), written)) Reflect[had ? 'set' : 'deleteProperty'](record, key, old)
    })
    return isDone
  }
}

/** Returns a function that gives an object's twin, which calls `refuse` at a write to it or to a part of it. */
function createReadOnly(refuse: () => never): (object: object) => object {
  const twins = new WeakMap<object, object>()
  const guardPart = (value: unknown): unknown => isReactive(value) ? readOnly(value as object) : value

  function get(object: Fields, key: PropertyKey): unknown {
    const value = object[key]
    if (typeof value !== 'function' || key === 'constructor') return key === RAW ? value : guardPart(value)
    // Vue's own methods would hand out the items unguarded.
    if (Array.isArray(object)) return SEARCHES.has(key) ? value.bind(object) : toRaw(object)[key]
    // A method of a record that is not reactive may read `#private` fields, which no proxy has.
    if (!isReactive(object)) return Object.hasOwn(object, key) ? value : value.bind(object)
    if (!(object instanceof Map || object instanceof Set)) return value
    if (COLLECTION_WRITES.has(key)) return refuse
    if (key === 'get' || key === 'has') return (item: unknown) => guardPart(value.call(object, item))
    const items = object instanceof Map
      ? new Map([...object].map(([name, item]) => [name, guardPart(item)]))
      : new Set([...object].map(guardPart))
    return Reflect.get(items, key).bind(items)
  }

  function readOnly(object: object): object {
    if (!twins.has(object)) twins.set(object, new Proxy(object as Fields, { get, set: refuse, deleteProperty: refuse }))
    return twins.get(object)!
  }
  return readOnly
}

/** For one store of a request. `key` is the field that is read, and is absent for a write or a listing of keys. */
export function createRecordGuard(
  request: symbol,
  definition: Definition,
): (current: () => object) => (key?: PropertyKey) => object {
  const refuse = (): never => fail('shared-record', definition)
  const readOnly = createReadOnly(refuse)

  return (current) => {
    let last: object | undefined
    let use: Use
    let writable: object | undefined
    return (key) => {
      const record = current()
      if (record !== last) {
        use = noteUse(toRaw(last = record), request)
        writable = undefined
      }
      if (!use.isShared) return key === undefined ? writable ??= new Proxy({}, new Undoable(record, use)) : record
      // Its page would lack what it has written.
      return use.undos && use.first === request ? refuse() : readOnly(record)
    }
  }
}
