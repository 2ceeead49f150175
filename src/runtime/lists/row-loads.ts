// A row whose list is reloading needs no request of its own, since a page will bring it.
import { sendLate } from '../data/loading'
import type { DataRequest } from '../data/request'
import { nextChange } from '../data/state'
import type { LoadState } from '../data/state'
import { afterThisTurn } from '../data/turn'
import type { List } from './rows'

/** The longest that a row waits. The list may hang, or its loader may be waiting for that row. */
const PATIENCE = 5000

/** Whether the list has a reload under way that is new enough for the row. */
function isReloadingFor({ request }: LoadState, row: LoadState): boolean {
  return !!request && request.cause !== 'nextPage' && !request.isDelayed && request.stamp.order > row.outdatedAt
}

/** If one of the lists is reloading, sends the row's load when that has ended. Returns whether one is. */
function sendAfterReload(request: DataRequest, lists: LoadState[]): boolean {
  const list = lists.find(each => isReloadingFor(each, request.state))
  if (!list) return false
  // The record that a page brings is then newer than this load, and takes its place.
  request.stamp = list.request!.stamp
  const timer = setTimeout(send, PATIENCE)
  function send(): void {
    clearTimeout(timer)
    if (!request.context) sendLate(request)
  }
  nextChange(list).then(send)
  return true
}

/** Returns a row store's `postpone`. A load waits once at most, and one that `refresh` or a retry asked for never. */
export function postponeRowLoads(lists: Set<List>): (request: DataRequest) => boolean {
  const seen = new WeakSet<DataRequest>()

  return (request) => {
    const { cause, registry, state: { slot } } = request
    if (cause === 'refresh' || cause === 'retry' || seen.has(request)) return false
    seen.add(request)
    const holders = [...lists].filter(list => !list.namesRows && list.rows.has(slot.key)).map(list => list.state)
    if (sendAfterReload(request, holders)) return true
    if (cause !== 'focus' || !holders.length) return false
    // The list's store may hear of the visitor's return after the row's.
    afterThisTurn(registry, () => sendAfterReload(request, holders) || sendLate(request))
    return true
  }
}
