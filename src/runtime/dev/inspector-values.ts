// Copies live values for DevTools. It runs no getter: a computed, or any read of a view, may call `get`,
// which would make an entry or count as its use.
import { isRef, toRaw } from 'vue'
import { lastTargets } from '../core/forward'
import { isObject } from '../core/ids'
import { peekRef } from './vue-dev-internals'

const MAX_DEPTH = 6
const MAX_ITEMS = 100
/** Bounds the work for a graph whose objects link to each other. */
const MAX_OBJECTS = 2000

export interface Member {
  key: string
  value: unknown
  objectType?: 'computed'
}

type Reading = Omit<Member, 'key'> & { stale?: boolean }

// Tells a note from an object of the app that looks like one.
const notes = new WeakMap<object, string>()

/** A remark in place of a value. DevTools may take it for HTML, so it never holds the app's text. */
function note(display: string): object {
  const made = { _custom: { display } }
  notes.set(made, display)
  return made
}

export function textOfNote(value: unknown): string | undefined {
  return notes.get(value as object)
}

/** Whatever was thrown, in one line. */
export function describeError(error: unknown): string {
  if (!isObject(error)) return String(error)
  return typeof error.message === 'string' ? error.message : 'An object with no message was thrown'
}

/** The plain object behind reactive objects, views and records. */
function behind(object: object): object {
  const last = lastTargets.get(object)
  return last ? behind(last()) : toRaw(object)
}

function readMember(object: object, key: PropertyKey): Reading {
  const descriptor = Object.getOwnPropertyDescriptor(behind(object), key)
  return descriptor?.get ? { value: note('(getter, not run)') } : unwrap(descriptor?.value)
}

function unwrap(value: unknown): Reading {
  if (!isObject(value) || lastTargets.has(value) || !isRef(toRaw(value))) return { value }
  const peeked = peekRef(toRaw(value))
  if (peeked.kind === 'value') return { value: peeked.value }
  if (peeked.kind === 'property') return readMember(peeked.object, peeked.key)
  if (peeked.kind === 'custom') return { value: note('(getter, not run)') }
  if (peeked.state === 'unread') return { value: note('(not read yet)'), objectType: 'computed' }
  return { value: peeked.value, objectType: 'computed', stale: peeked.state === 'stale' }
}

/** A Pinia store's `$` and `_` members lead to the whole app. */
function keysOf(raw: object): string[] {
  return Object.keys(raw).filter(key => !('$id' in raw && /^[$_]/.test(key)))
}

/** A plain copy, which DevTools can serialise without reaching the live objects. */
export function snapshot(root: unknown): unknown {
  let budget = MAX_OBJECTS

  function copy(value: unknown, ancestors: object[]): unknown {
    if (typeof value === 'function') return note('(function)')
    if (typeof value === 'bigint') return note(`${value}n`)
    if (typeof value === 'symbol') return String(value)
    if (!isObject(value) || notes.has(value)) return value
    const raw = behind(value)
    if (raw instanceof Date || raw instanceof Error || raw instanceof RegExp) return String(raw)
    if (ancestors.includes(raw)) return note('(circular)')
    if (ancestors.length >= MAX_DEPTH || budget-- <= 0) return note('…')

    const path = [...ancestors, raw]
    if (Array.isArray(raw) || raw instanceof Set || raw instanceof Map) {
      const items: unknown[] = [...raw]
      const shown = items.slice(0, MAX_ITEMS).map(item => copy(unwrap(item).value, path))
      return items.length > MAX_ITEMS ? [...shown, note(`${items.length - MAX_ITEMS} more`)] : shown
    }
    const keys = keysOf(raw)
    const shown = keys.slice(0, MAX_ITEMS).map(key => [key, copy(readMember(raw, key).value, path)])
    if (keys.length > MAX_ITEMS) shown.push(['…', note(`${keys.length - MAX_ITEMS} more`)])
    return Object.fromEntries(shown)
  }

  return copy(root, [])
}

/** An entry's members, without its functions. */
export function membersOf(entry: object): Member[] {
  return keysOf(behind(entry))
    .map(key => ({ key, ...readMember(entry, key) }))
    .filter(({ value }) => typeof value !== 'function')
    .map(({ key, value, objectType, stale }) => ({
      key: stale ? `${key} (out of date)` : key,
      value: snapshot(value),
      objectType,
    }))
}
