// @vitest-environment node
import { expect, it } from 'vitest'
import { hideVisitorIfCached } from '../../../src/runtime/nuxt/guest-page.ts'

const sent = { 'accept': 'text/html', 'authorization': 'Ada', 'cookie': 'user=Ada', 'host': 'shop', 'x-api-key': 'Ada', 'x-nuxt-error': 'true' }

/** The headers of an event in the shape of Nitro 3, after the call. The e2e tests have Nitro 2. */
function headersAfter(method, routeRules) {
  const req = new Request('http://localhost', { method, headers: sent })
  const event = { method, context: { routeRules }, req, headers: req.headers }
  hideVisitorIfCached(event)
  return [event, req].map(({ headers }) => Object.fromEntries(headers))
}

it('keeps only the headers that say nothing of the visitor for an isr page', () => {
  const kept = { 'accept': 'text/html', 'host': 'shop', 'x-nuxt-error': 'true' }
  expect(headersAfter('GET', { isr: 60 })).toEqual([kept, kept])
})

it.each([['GET', { isr: false }], ['GET', undefined], ['POST', { isr: true }]])('keeps all for a response that no host caches: %s %j', (method, rules) => {
  expect(headersAfter(method, rules)).toEqual([sent, sent])
})
