// @vitest-environment node
import { AsyncLocalStorage } from 'node:async_hooks'
import { describe, expect, it, vi } from 'vitest'
import { createRequests } from '../../../src/runtime/server/async-context.ts'
import { OpenRequest } from '../../../src/runtime/server/open-request.ts'
import { takeWarnings } from '../../support/console.ts'

/** Forgets its store at the first await. Nitro's also forgets it after a nested run. */
function stubThat({ nests }) {
  return class {
    getStore = () => this.store
    run(store, fn) {
      const outer = nests ? this.store : undefined
      this.store = store
      const result = fn()
      this.store = outer
      return result
    }
  }
}

function knowsItselfAfterAwait(requests) {
  const request = new OpenRequest(requests, {}, {})
  return request.serve(async () => {
    await Promise.resolve()
    return requests.request() === request
  })
}

it('keeps a real AsyncLocalStorage, and makes no request wait', async () => {
  const importOwn = vi.fn()
  const requests = createRequests(AsyncLocalStorage, importOwn)
  expect(requests.starting).toBeUndefined()
  expect(await knowsItselfAfterAwait(requests)).toBe(true)
  expect(importOwn).not.toHaveBeenCalled()
})

describe('with a stub in the bundle', () => {
  it('gives the runtime\'s own storage to a request that comes before it has loaded', async () => {
    const own = Promise.withResolvers()
    const requests = createRequests(stubThat({ nests: false }), () => own.promise)
    const early = knowsItselfAfterAwait(requests)
    own.resolve(AsyncLocalStorage)
    expect(await early).toBe(true)
    expect(requests.followsAwaits).toBe(true)
  })

  it.each([
    ['none', false, undefined],
    ['none, and the stub nests', true, undefined],
    ['another stub', false, stubThat({ nests: true })],
  ])('warns, and lets no page render, when the runtime has %s', async (_case, nests, own) => {
    const requests = createRequests(stubThat({ nests }), async () => own)
    await expect.poll(takeWarnings).toEqual([expect.stringContaining('no-async-context')])
    expect(requests).toMatchObject({ followsAwaits: false, mayRender: false })
  })
})
