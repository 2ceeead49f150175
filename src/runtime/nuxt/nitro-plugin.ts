import { AsyncLocalStorage } from 'node:async_hooks'
import type { NitroApp } from 'nitropack/types'
import { warn } from '../core/diagnostics'
import { getRequests, REQUESTS } from '../core/current-registry'
import { REQUEST } from '../server/requests'
import type { NitroRequests, RequestEvent, ServerRequest } from '../server/requests'

function createRequests(): NitroRequests {
  const storage = new AsyncLocalStorage<ServerRequest>()
  const requests: NitroRequests = {
    current: () => storage.getStore()?.registry,
    run: (request, fn) => storage.run(request, fn),
    followsAwaits: true,
  }
  // Presets for runtimes without AsyncLocalStorage bundle a stub that forgets at the first await.
  const probe: ServerRequest = { holds: 0, cleanups: [] }
  storage.run(probe, async () => {
    await Promise.resolve()
    requests.followsAwaits = storage.getStore() === probe
    if (!requests.followsAwaits) warn('no-async-context')
  })
  return requests
}

const requestOf = (event: unknown): ServerRequest | undefined => (event as RequestEvent).context[REQUEST]

/** Puts each request in its own async context, and ends it when nothing more can render for it. */
export default function isolateRequests(nitroApp: NitroApp): void {
  const requests = getRequests<NitroRequests>() ?? createRequests()
  Object.assign(globalThis, { [REQUESTS]: requests })

  function hold(request: ServerRequest): () => void {
    request.holds++
    return () => {
      if (--request.holds || !request.cleanups.length) return
      requests.run(request, () => request.cleanups.splice(0).forEach(cleanup => cleanup()))
    }
  }

  const { handler } = nitroApp.h3App
  nitroApp.h3App.handler = Object.assign(async (event: Parameters<typeof handler>[0]) => {
    const request: ServerRequest = { holds: 0, cleanups: [] }
    ;(event as RequestEvent).context[REQUEST] = request
    const release = hold(request)
    try {
      return await requests.run(request, () => handler(event))
    }
    catch (error) {
      request.endStream?.()
      throw error
    }
    finally {
      release()
    }
  }, handler)

  // A stale `swr` route renders after its response, under `waitUntil`.
  nitroApp.hooks.hook('request', (event) => {
    const request = requestOf(event)
    if (!request) return
    const { waitUntil } = event
    event.waitUntil = (promise) => {
      const release = hold(request)
      Promise.resolve(promise).then(release, release)
      waitUntil(promise)
    }
  })

  // On an edge runtime the handler returns before a streamed body is rendered.
  const renderHooks = nitroApp.hooks as unknown as RenderHooks
  renderHooks.hook('render:html', (_html, { event, streaming }) => {
    const request = streaming && requestOf(event)
    if (!request) return
    const release = hold(request)
    request.endStream = () => {
      request.endStream = undefined
      release()
    }
  })
  renderHooks.hook('render:html:close', (_html, { event }) => requestOf(event)?.endStream?.())
}

/** Nuxt's hooks in Nitro. Nuxt 3 has no streaming, and never calls the second. */
interface RenderHooks {
  hook: (name: 'render:html' | 'render:html:close', listener: (html: unknown, context: { event: unknown, streaming?: boolean }) => void) => void
}
