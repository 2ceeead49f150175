// The option `where`.
import { cache } from '../cache/cache'
import { change } from '../cache/change'
import { isData } from '../cache/state'
import { tick } from '../core/clock'
import { fail } from '../core/diagnostics'
import { useFeature } from '../core/features'
import type { Definition } from '../core/model'
import { untracked } from '../core/vue-internals'
import { knownState } from '../loads/own-state'
import { failList, pagesOf } from './list'
import type { List } from './list'
import { optionFailure } from './option-failure'
import { isWhole } from './pages'
import { saveTurn } from './turns'

/**
 * A list from a payload is older than every edit that the browser has made, and saw none of them. It takes the turns
 * that are certain, and loads again if there may be others.
 */
function catchUp(list: List): void {
  const { state, rowStore, rows } = list
  const hasAll = isWhole(pagesOf(list).pages)
  const { changes, deletions } = useFeature(rowStore, cache)
  for (const key of changes.edits.keys()) {
    const slot = rowStore.slots.get(key)
    const record = slot && knownState(slot)?.confirmed
    if (deletions.has(key) || rowStore.formerKeys?.has(key)) continue
    const is = isData(record) ? list.where!(record) : undefined
    if (is === rows.has(key)) continue
    if (is === false || (is && hasAll)) saveTurn(list, slot!, undefined, is, tick())
    else change(state, 'invalidate')
  }
}

function addWhere(list: List): void {
  const { id, store } = list.state.slot
  if (!list.handler) return
  list.where = (record) => {
    try {
      return !!untracked(() => store.definition.options.where!(record, id))
    }
    catch (cause) {
      failList(list, optionFailure(store.definition, 'where', cause))
    }
  }
  if (list.state.confirmed !== undefined) catchUp(list)
}

export function withWhere(definition: Definition): void {
  const { where } = definition.options
  if (where === undefined) return
  if (typeof where !== 'function') fail('bad-option', definition, 'where')
  definition.listOptions?.push(addWhere)
}
