import { isRef, toRaw, unref } from 'vue'
import { fail } from './diagnostics'
import type { Definition } from './model'

const MAX_DEPTH = 32

/** Starts the key of an id that compares by value. A string id with this start is encoded too, so none can collide. */
const ENCODED = '\0'

// Numbers for the parts of an id that compare by identity. They hold no entry and no value, so requests may share them.
const objectLabels = new WeakMap<object, number>()
const symbolLabels = new Map<object, number>()
let labelCount = 0

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null
}

/** Arrays and plain objects. */
export function isContainer(value: unknown): value is Record<string, unknown> {
  return isObject(value) && (Array.isArray(value) || [null, Object.prototype].includes(Object.getPrototypeOf(value)))
}

const isCollection = (id: unknown): id is Set<unknown> | Map<unknown, unknown> => id instanceof Set || id instanceof Map

/** A field that is `undefined` is absent. */
const fieldsOf = (id: Record<string, unknown>): string[] => Object.keys(id).filter(key => unref(id[key]) !== undefined)

/** The id as text that is equal for equal ids, and is the same on both sides for an id that can travel. */
export function encodeId(id: unknown, definition?: Definition, depth: number = 0): string {
  id = unref(id)
  if (isContainer(id) || isCollection(id)) {
    if (depth >= MAX_DEPTH) fail('bad-id', definition)
    const encode = (part: unknown): string => encodeId(part, definition, depth + 1)
    if (isCollection(id)) return `${id instanceof Set ? 'Set' : 'Map'}(${[...id].map(encode).sort()})`
    return Array.isArray(id)
      ? `[${[...id].map(encode)}]`
      : `{${fieldsOf(id).sort().map(key => `${encode(key)}:${encode(id[key])}`)}}`
  }
  if (id instanceof Date) return `Date(${+id})`
  if (typeof id === 'string') return JSON.stringify(id)
  if (Object(id) !== id && typeof id !== 'symbol') return id + (typeof id === 'bigint' ? 'n' : '')

  const labels = typeof id === 'symbol' ? symbolLabels : objectLabels
  const part = toRaw(id) as object
  if (!labels.has(part)) labels.set(part, ++labelCount)
  return `#${labels.get(part)}`
}

/** The id's key in a Map. */
export function keyOf(id: unknown, definition?: Definition): unknown {
  return (typeof id === 'string' ? id[0] === ENCODED : isObject(id)) ? ENCODED + encodeId(id, definition) : id
}

/** `encodeId` of the id that has this key. */
export function encodeKey(key: unknown): string {
  return typeof key === 'string' && key[0] === ENCODED ? key.slice(1) : encodeId(key)
}

/** The same id in the other type: `'7'` for `7`, and `7` for `'7'`. */
export function twinOf(id: unknown): unknown {
  const twin = typeof id === 'string' ? Number(id) : typeof id === 'number' ? String(id) : undefined
  return twin !== undefined && String(twin) === String(id) ? twin : undefined
}

/** A copy that later changes to the caller's id do not reach. */
export function copyId(id: unknown): unknown {
  id = unref(id)
  if (isCollection(id)) return new (id instanceof Set ? Set<unknown> : Map)(copyId([...id]) as []) as unknown
  if (!isContainer(id)) return id instanceof Date ? new Date(id) : id
  return Array.isArray(id) ? [...id].map(copyId) : Object.fromEntries(fieldsOf(id).map(key => [key, copyId(id[key])]))
}

/** Whether the id is a ref, or has one inside. */
export function holdsRef(id: unknown, depth: number = 0): boolean {
  // A cyclic id stops the search, and fails when it is encoded.
  if (isRef(id) || depth > MAX_DEPTH) return true
  return isContainer(id) && Object.values(id).some(part => holdsRef(part, depth + 1))
}

/** Whether the browser can get an equal id from the payload. */
export function canTravel(id: unknown): boolean {
  if (isCollection(id)) return [...id].every(canTravel)
  // Nuxt's serialiser refuses a `__proto__` key.
  if (isContainer(id)) return !Object.hasOwn(id, '__proto__') && Object.values(id).every(canTravel)
  return id instanceof Date || (Object(id) !== id && typeof id !== 'symbol')
}
