import { customRef, getCurrentInstance, getCurrentScope, onScopeDispose, shallowRef } from 'vue'
import type { Ref } from 'vue'
import { warnOnce } from './dev-checks'
import { DEV, fail } from './diagnostics'
import { creatingSlot } from './entry-state'
import { encodeId } from './ids'
import { pin } from './limits'
import type { Load, LoadStatus, Slot } from './model'
import { runUnowned } from './source'
import { untracked } from './vue-internals'

export interface EntryData<T> {
  /** The result, in a shallow ref. A refresh keeps it until the next one arrives. */
  data: Ref<T | undefined>
  /** `'idle'` only once the entry has ended in mid-load. */
  status: Ref<LoadStatus>
  error: Ref<Error | undefined>
  /** Loads again, and aborts a load under way. It never rejects: read `error`. */
  refresh: () => Promise<void>
}

/** On the server: a ref that notes when a template reads it before the data has arrived. */
function noteEarlyRender<T>(source: Ref<T>, load: Load, slot: Slot): Ref<T> {
  return customRef(() => ({
    get() {
      // Only a rendering component has an instance and no scope.
      if (load.status.value === 'pending' && getCurrentInstance() && !getCurrentScope()) {
        load.shownPending = true
        if (DEV) warnOnce('still-loading', slot.store, slot.id)
      }
      return source.value
    },
    set: value => source.value = value,
  }))
}

function startLoads(slot: Slot): Load[] {
  const loads: Load[] = slot.loads = []
  slot.wait = () => {
    pin(slot, 1)
    return Promise.all(loads.map(load => load.wait())).finally(() => pin(slot, -1))
  }
  // A creator that throws, or a hot reload, builds in the same slot again.
  slot.scope!.run(() => onScopeDispose(() => slot.loads = slot.wait = undefined))
  return loads
}

/**
 * Loads data for the entry being created, once for each id. The result travels in the payload.
 * `store.load(id)` waits for it, and ending the entry aborts it.
 * @example
 * const fetch = useRequestFetch()
 * const { data, status } = useEntryData(({ signal }) => fetch(`/api/issues/${id}`, { signal }))
 */
export function useEntryData<T>(handler: (context: { signal: AbortSignal }) => T | Promise<T>): EntryData<T> {
  const slot = creatingSlot('useEntryData')
  const { registry, definition } = slot.store
  const { page } = registry
  const server = import.meta.client ? undefined : registry.server
  if (typeof handler !== 'function') fail('bad-argument', definition, 'useEntryData(({ signal }) => promise)')

  const scope = slot.scope!
  const loads = slot.loads ?? startLoads(slot)
  const key = `$cs:${definition.name}:${encodeId(slot.id)}:${loads.length}`
  const sent = page && [page.host.payload.data, page.prerendered].find(record => key in record)
  let failure = slot.saved?.state?.get(key)

  const data = shallowRef(sent?.[key] as T | undefined)
  const error = shallowRef(failure as Error | undefined)
  const status = shallowRef<LoadStatus>(failure ? 'error' : 'success')
  let running: { controller: AbortController, done: Promise<void>, finish: () => void } | undefined

  /** Ends the load under way, whatever its handler goes on to do. */
  function settle(result: LoadStatus): void {
    running!.finish()
    running = undefined
    status.value = result
  }

  async function refresh(): Promise<void> {
    server?.guard(definition)
    if (!scope.active) return
    const controller = new AbortController()
    const previous = running?.controller
    // Whoever waits for an earlier load now waits for this one.
    let finish = running?.finish
    const done = running?.done ?? new Promise<void>(resolve => finish = resolve)
    running = { controller, done, finish: finish! }
    previous?.abort()
    status.value = 'pending'

    const { signal } = controller
    new Promise<T>(resolve => resolve(untracked(() => runUnowned(registry, () => handler({ signal }))))).then((value) => {
      if (signal.aborted) return
      data.value = value
      error.value = undefined
      settle('success')
    }, (reason: unknown) => {
      if (signal.aborted) return
      failure = reason
      error.value = server?.publicError?.(reason) ?? reason as Error
      settle('error')
    })
    return done
  }

  async function wait(): Promise<void> {
    // A failure from the server stands while the page hydrates, so that both sides show the same.
    await (running?.done ?? (untracked(() => status.value) === 'error' && !page?.host.isHydrating && refresh()))
    if (server) load.shownPending = false
    if (status.value === 'error') throw failure
  }

  const load: Load = { key, data, status, error, wait }
  loads.push(load)
  scope.run(() => onScopeDispose(() => {
    running?.controller.abort()
    if (running) settle('idle')
  }))
  if (!sent && !failure) refresh()

  return server
    ? { data: noteEarlyRender(data, load, slot), status: noteEarlyRender(status, load, slot), error, refresh }
    : { data, status, error, refresh }
}
