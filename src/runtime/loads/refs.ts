// An entry's `data`, `error` and `status` are refs onto its state in the cache.
import { isTracked } from '../cache/cache'
import { change } from '../cache/change'
import { readField } from '../cache/from-payload'
import type { FieldRef, LoadState, Shown } from '../cache/state'
import { IS_CLIENT } from '../core/side'
import { guard } from '../core/store'
import { ExternalRef } from '../core/vue-internals'
import type { EntryData } from '../types'
import { noteIfShownEarly } from './server'
import { loadIfStale, refresh } from './start'
import { whenSettled } from './waiting'

/** In the order that they are triggered in. */
const FIELDS = ['data', 'error', 'status'] as const

class StateRef extends ExternalRef<unknown> implements FieldRef {
  declare state: LoadState
  declare readonly field: keyof Shown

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
    if (isTracked(state.cache)) this.track()
    return readField(state, this.field)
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
      // The refs follow a record whose id changes.
      const { state } = data!
      guard(state.slot.store)
      refresh(state)
      await whenSettled([state])
    },
  } as unknown as EntryData<unknown>
}
