// The checks of Nitro need its own bundle and a request. Nitro only logs an error of a hook, so the render refuses.
import { installRequests } from '../server/async-context'
import { requestOfEvent } from '../server/requests'
import { failedChecks } from './check'
import type { Check, FailedCheck } from './check'

export const AFFECTS_CACHE = 'keeping half-loaded pages and visitors\' data out of the cache'

/**
 * Calls `isolate`, which hooks into Nitro by `internals`, and makes each render refuse if that has had no effect,
 * or if `otherFailures` gives any.
 */
export function isolateChecked(
  internals: string,
  isolate: () => void,
  otherFailures: (event: never) => FailedCheck[],
): void {
  const hooking = (works: Check['works']): FailedCheck[] =>
    failedChecks([{ internals, affects: 'giving each request its own async context', works }])
  const atStart = hooking(() => (isolate(), true))
  const requests = installRequests()
  requests.failedHostChecks = (event) => {
    if (atStart.length) return atStart
    return [...hooking(() => !!requestOfEvent(event)), ...otherFailures(event as never)]
  }
}
