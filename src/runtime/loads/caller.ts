// Every guess that loads, writes and lists make about who is calling. docs/loading.md says what each one changes.
import { getCurrentScope } from 'vue'
import { isOwned } from '../core/context'
import type { Registry } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { currentComponent, isRenderingTemplate } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'
import { afterHydration } from '../hydration/page'
import { runningRequest } from './request'
import type { DataRequest } from './request'

export { currentComponent as callingComponent } from '../core/vue-internals'
export { isHydratingNow as isCallerHydrating } from '../hydration/page'
export { isCallerParked } from '../lifetime/keep-alive'
export { addUser as addCallerToUsers } from '../lifetime/links'

/** A component is certainly no loader. */
export const isCallerComponent = (): boolean => !!currentComponent()

/** Whether the caller has a scope that will end, as a creator has and a loader has not. */
export const isCallerOwned = (registry: Registry): boolean => isOwned(getCurrentScope(), registry)

/** On a server: whether a template is calling. */
export const isCallerTemplate = ({ server }: Registry): boolean =>
  (server?.isRenderingTemplate ?? isRenderingTemplate)()

/** The registry's component whose setup is calling. */
export function componentInSetup(registry: Registry): Instance | undefined {
  const instance = currentComponent()
  if (!instance || instance.isMounted || isRenderingTemplate()) return
  // After an await on a server, Vue can leave another request's component current.
  if (IS_CLIENT || !registry.server || instance.appContext.app === registry.app) return instance
}

/** The load whose loader is calling. After its first `await` a loader cannot be told from other code. */
export function callingLoad(): DataRequest | undefined {
  const request = runningRequest()
  const load = request?.partOf ?? request
  return load?.state?.request === load ? load : undefined
}

/** Calls `fn` when the hydration that the caller is part of is over, or at once. */
export function afterCallerHydrates(registry: Registry, fn: () => void): void {
  afterHydration(registry, fn, () => fn())
}
