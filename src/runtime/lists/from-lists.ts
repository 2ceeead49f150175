import { nextChange } from '../cache/cache'
import { httpError } from '../cache/errors'
import { isData } from '../cache/state'
import { createError, DEV } from '../core/diagnostics'
import { useFeature } from '../core/features'
import { encodeId } from '../core/ids'
import { requestOfContext } from '../loads/request'
import { isOnScreen, refresh } from '../loads/start'
import type { LoadContext } from '../types'
import { listsOver } from './follow-rows'
import type { List } from './list'

async function loadFromLists(id: unknown, context: LoadContext): Promise<unknown> {
  const { state: row, cause } = requestOfContext(context)!
  const { store, key } = row.slot
  // A list may be in the middle of taking a page.
  await undefined
  const hasRow = ({ rows, marks }: List): boolean => rows.has(key) || marks.has(key)
  const all = [...useFeature(store, listsOver)]
  const open = all.filter(hasRow)
  // A list that the visitor has left may be gone from the server. It is asked only if no other can be.
  const shown = open.filter(({ state }) => isOnScreen(state))
  const having = shown.length ? shown : open.slice(-1)
  for (const { state } of having) {
    const isReloading = state.request && !state.request.isDelayed && state.request.stamp.order > row.outdatedAt
    if (cause === 'refresh' || !isReloading) refresh(state)
  }

  // If none has it, a page that is on its way may.
  const lists = having.length ? having : all
  for (const { state } of lists) while (state.request) await nextChange(state)
  const failed = having.find(({ state }) => state.outcome === 'error')
  if (failed) throw failed.state.failure!.reason
  if (isData(row.confirmed) && lists.some(({ rows }) => rows.has(key))) return row.confirmed
  throw having.length
    ? httpError('not-in-lists', 404, 'Not Found', id, store.definition)
    : createError('not-in-lists', store.definition, DEV ? encodeId(id) : undefined)
}

/**
 * A loader for `defineDataStore`, for records that have no endpoint by id. What would load such a record reloads the
 * shown lists that have it. The id has the type of the record's `id`, or of the second type argument.
 * @example export const useCommentStore = defineDataStore(fromLists<Comment>())
 */
export function fromLists<Data, Id = Data extends { id: infer Own } ? Own : string | number>():
(id: Id, context: LoadContext) => Promise<Data> {
  const loader = (id: Id, context: LoadContext): Promise<Data> => loadFromLists(id, context) as Promise<Data>
  return Object.assign(loader, { hasWholeRows: true })
}
