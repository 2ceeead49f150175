import { defineCachedEventHandler, getRouteRules } from 'nitropack/runtime'
import type { NitroApp } from 'nitropack/types'
import { feedsCache, platformWaitUntil, prepareEvent } from '../nuxt/nitro-internals'
import type { H3Event } from '../nuxt/nitro-internals'
import isolateRequests from '../nuxt/nitro-plugin'
import { failedAsyncChecks } from './check'
import type { AsyncCheck, FailedCheck } from './check'
import { AFFECTS_CACHE, isolateChecked } from './nitro'

/** An event of the same class as a visitor's, which shares nothing with it. */
function eventLike(event: H3Event): H3Event {
  const Event = event.constructor as new (request: object, response: object) => H3Event
  return new Event({ method: 'GET', url: '/', headers: {} }, { getHeader() {}, getHeaders: () => ({}) })
}

function checksWith(nitroApp: NitroApp, event: H3Event): AsyncCheck[] {
  return [{
    internals: 'event.context._nitro.routeRules',
    affects: AFFECTS_CACHE,
    works() {
      const probe = eventLike(event)
      const rules = getRouteRules(probe)
      const { isr } = rules
      rules.isr = true
      const isSeen = feedsCache(probe.context)
      rules.isr = isr
      return isSeen
    },
  }, {
    internals: 'event.context.cache',
    affects: 'keeping half-loaded pages out of the cache',
    onlyWarns: true,
    async works() {
      let isSeen = false
      // The base is no storage of the app's, and after the error nothing is stored.
      const cached = defineCachedEventHandler(({ context }) => {
        isSeen = feedsCache(context)
        throw new Error('The check is done.')
      }, { base: 'nuxt-cache-store-check', swr: false })
      await Promise.resolve(cached(eventLike(event))).catch(() => {})
      return isSeen
    },
  }, {
    internals: 'event.context.waitUntil',
    affects: 'ending a request whose connection is reset on a serverless host',
    onlyWarns: true,
    async works() {
      const probe = eventLike(event)
      await prepareEvent(nitroApp, probe)
      const [promise, passed] = [Promise.resolve(), [] as unknown[]]
      probe.context.waitUntil = (received: unknown) => passed.push(received)
      probe.waitUntil(promise)
      platformWaitUntil(probe, promise)
      return passed.length === 2
    },
  }]
}

/** The module's plugin for Nitro 2. Its first request waits for the checks. */
export default function isolateAndCheck(nitroApp: NitroApp): void {
  let failed: FailedCheck[] = []
  let checking: Promise<void> | undefined
  async function check(event: H3Event): Promise<void> {
    failed = await failedAsyncChecks(checksWith(nitroApp, event))
    unhook()
  }
  const unhook = nitroApp.hooks.hook('request', event => checking ??= check(event))
  isolateChecked('nitroApp.h3App.handler', () => isolateRequests(nitroApp), () => failed)
}
