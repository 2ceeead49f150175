import type { App } from 'vue'
import type { Runner } from '../core/model'

type Wrap = (app: App, run: Runner) => Runner

// Code, and nothing of a request. Only the wrapper of Pinia sets it, so an app without Pinia ships none of that code.
let wrap: Wrap | undefined

/** Makes every request run its creators, loaders and getters through a wrapper of its own. */
export function wrapCreators(next: Wrap): void {
  wrap = next
}

/** `run`, inside the request's wrapper. The code that sets the wrapper may be imported in mid-request. */
export function withCreatorWrapper(app: App, run: Runner): Runner {
  let wrapped: Runner | undefined
  return fn => ((wrapped ??= wrap?.(app, run)) ?? run)(fn)
}
