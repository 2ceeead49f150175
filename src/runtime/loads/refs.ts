// An entry's `data`, `error` and `status` are refs onto its state in the cache.
import { shallowRef } from 'vue'
import { DEV, warnOnce } from '../core/diagnostics'
import { encodeId } from '../core/ids'
import { IS_CLIENT } from '../core/side'
import { guard } from '../core/store'
import { ExternalRef, isRenderingTemplate, mayBeTracking } from '../core/vue-internals'
import { createComparer, noteDifference } from '../hydration/differences'
import type { EntryData } from '../types'
import { change } from './change'
import { loadIfStale, refresh } from './loading'
import type { LoadState, Shown } from './state'
import { whenSettled } from './waiting'

/** In the order that `change` triggers them in. */
const FIELDS = ['data', 'error', 'status'] as const

/** Tells a hydration if a field that is being read is not what the server rendered. */
export function compareField(state: LoadState, field: keyof Shown): void {
  const { rendered } = state
  if (!rendered || state.isHeldPending || Object.is(state[field], rendered[field])) return
  if (field === 'data') (state.compareData ??= createComparer(rendered.data))(state.data)
  else noteDifference()
}

/** On a server: notes that a template shows the load while it is pending. */
function noteIfShownEarly(state: LoadState): void {
  const { server } = state.slot.store.registry
  if (!server || !(server.isRenderingTemplate ?? isRenderingTemplate)()) return
  state.wasShownEarly = true
  state.wasAwaited = false
  if (DEV) warnOnce('still-loading', state.slot.store, encodeId(state.slot.id))
}

class StateRef extends ExternalRef<unknown> {
  declare private readonly state: LoadState
  declare private readonly field: keyof Shown

  constructor(state: LoadState, field: keyof Shown) {
    super()
    this.state = state
    this.field = field
  }

  get current(): unknown {
    return this.state[this.field]
  }

  get value(): unknown {
    const { state } = this
    loadIfStale(state)
    if (!IS_CLIENT && state.request) noteIfShownEarly(state)
    compareField(state, this.field)
    // A server's template tracks nothing, so most of its refs never need a dependency.
    if (IS_CLIENT || mayBeTracking(state.cache.probe ??= shallowRef())) this.track()
    return this.current
  }

  set value(value: unknown) {
    change(this.state, 'assign', { [this.field]: value })
  }
}

/** What a creator gets for a load. */
export function membersOf(state: LoadState): EntryData<unknown> {
  const [data, error, status] = state.refs ??= FIELDS.map(field => new StateRef(state, field))
  return {
    data,
    status,
    error,
    async refresh() {
      guard(state.slot.store)
      refresh(state)
      await whenSettled([state])
    },
  } as unknown as EntryData<unknown>
}
