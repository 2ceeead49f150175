import { getRouteRules } from 'nitro/app'
import { addInnermostMiddleware, feedsCache } from '../nuxt/nitro-internals'
import type { Nitro3Event } from '../nuxt/nitro-internals'
import isolateRequests from '../nuxt/nitro3-plugin'
import { failedChecks } from './check'
import { AFFECTS_CACHE, isolateChecked } from './nitro'

/** The module's plugin for Nitro 3. Only a cached page shows Nitro's mark of one, so each render is checked. */
export default function isolateAndCheck(nitroApp: Parameters<typeof isolateRequests>[0]): void {
  let hasMiddlewareRun = false

  function isolate(): void {
    isolateRequests(nitroApp)
    addInnermostMiddleware(nitroApp.h3, (_event, next) => (hasMiddlewareRun = true, next()))
  }

  isolateChecked('nitroApp.h3.fetch', isolate, ({ req, context }: Nitro3Event) => failedChecks([{
    internals: 'event.context.routeRules',
    affects: AFFECTS_CACHE,
    works() {
      const { routeRules } = getRouteRules(req.method, new URL(req.url).pathname)
      // Not what they say, since a middleware may have changed them.
      return 'routeRules' in context || !feedsCache({ routeRules })
    },
  }, {
    internals: 'h3.~middleware',
    affects: 'ending the request of a visitor who has left',
    onlyWarns: true,
    works: () => hasMiddlewareRun || feedsCache(context),
  }]))
}
