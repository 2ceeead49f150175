import type { App } from 'vue'

export type Wrapper = <T>(fn: () => T) => T

// Code, and nothing of a request. Only the wrapper of Pinia sets it, so an app without Pinia ships none of that code.
let createWrapper: ((app: App) => Wrapper) | undefined

/** Makes every request run its creators, loaders and getters through a wrapper of its own. */
export function wrapCreators(create: (app: App) => Wrapper): void {
  createWrapper = create
}

/** The request's wrapper. The code that sets it may be imported in mid-request. */
export function creatorWrapperOf(app: App): Wrapper {
  let wrapper: Wrapper | undefined
  return (fn) => {
    wrapper ??= createWrapper?.(app)
    return wrapper ? wrapper(fn) : fn()
  }
}
