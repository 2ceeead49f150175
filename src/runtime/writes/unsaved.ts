// The writes of an app that are pending or kept.
import { shallowReactive, toRaw } from 'vue'
import type { UnsavedWrite } from '../cache/state'
import type { Registry } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { attempt } from '../core/signals'

export const writesOf = (registry: Registry): Set<UnsavedWrite> => registry.writes ??= shallowReactive(new Set())

const askBeforeClosing = (event: Event): void => event.preventDefault()

/** A write may be lost with the page until its answer has come, so the browser asks before it closes that. */
export function noteUnsaved(registry: Registry, write: UnsavedWrite, isUnsaved: boolean): void {
  const writes = writesOf(registry)
  attempt(() => writes[isUnsaved ? 'add' : 'delete'](write))
  const method = toRaw(writes).size ? 'addEventListener' : 'removeEventListener'
  if (IS_CLIENT || !registry.server) globalThis[method]?.('beforeunload', askBeforeClosing)
}
