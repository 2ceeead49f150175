// @vitest-environment node
import { EventEmitter, once } from 'node:events'
import { connect, constants, createServer } from 'node:http2'
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { onScopeDispose } from 'vue'
import { getRequests } from '../../../src/runtime/core/current-registry.ts'
import { defineDataStore } from '../../../src/runtime/index.ts'
import isolateOnNitro2 from '../../../src/runtime/nuxt/nitro-plugin.ts'
import isolateOnNitro3 from '../../../src/runtime/nuxt/nitro3-plugin.ts'
import { LONGEST_RENDER } from '../../../src/runtime/server/rendering.ts'
import { takeWarnings } from '../../support/console.ts'
import { startServer } from '../../support/requests.ts'

afterEach(() => void vi.useRealTimers())

describe('a request that its host never ends', () => {
  it.each([{}, { swr: true }])('fails its loads and ends when a later one finds it overdue: %j', async (rules) => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const { request } = startServer()
    const disposed = vi.fn()
    const useStuck = defineDataStore(() => new Promise(() => {}), () => ({ none: onScopeDispose(disposed) }))
    let failure
    request(({ event }) => {
      event.context.routeRules = rules
      failure = useStuck().load(1).catch(error => error)
      return new Promise(() => {})
    })

    vi.advanceTimersByTime(LONGEST_RENDER - 1)
    await request(() => {})
    expect(disposed).not.toHaveBeenCalled()

    vi.advanceTimersByTime(1)
    await request(() => {})
    expect(await failure).toMatchObject({ statusCode: 499 })
    expect(disposed).toHaveBeenCalledOnce()
    expect(getRequests().rendering.size).toBe(0)
    expect(takeWarnings()).toEqual([expect.stringContaining('request-expired')])
  })

  it('does not fail the later one when it cannot be aborted', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const { request } = startServer()
    const ended = vi.fn()
    request(({ registry }) => {
      registry.cleanups.add(ended)
      registry.server.whenVisitorLeaves(() => JSON.parse('{'))
      return new Promise(() => {})
    })
    vi.advanceTimersByTime(LONGEST_RENDER)
    expect(await request(() => 'served')).toBe('served')
    expect(ended).toHaveBeenCalledOnce()
    expect(takeWarnings()).toEqual([expect.stringContaining('request-expired'), expect.stringContaining('SyntaxError')])
  })
})

describe('over HTTP/2', () => {
  /** Sends one request to a server on Nitro 2. Returns both of its ends. */
  async function startRequest() {
    const h3App = { handler: event => event.handle() }
    isolateOnNitro2({ h3App, hooks: { hook() {} } })
    const server = createServer().listen(0, '127.0.0.1')
    await once(server, 'listening')
    const client = connect(`http://127.0.0.1:${server.address().port}`)
    onTestFinished(() => void server.close(client.destroy()))
    const stream = client.request({ ':path': '/' }).resume()
    const [, res] = await once(server, 'request')
    const serve = handle => h3App.handler({ context: {}, node: { res }, handle: () => handle(getRequests().request()) })
    return { res, serve, closed: once(res, 'close'), leave: () => stream.close(constants.NGHTTP2_CANCEL) }
  }

  it.each(['before', 'after'])('notices a visitor who leaves %s the first load', async (when) => {
    const { serve, closed, leave } = await startRequest()
    const listener = vi.fn()
    await serve(async (request) => {
      if (when === 'after') request.whenVisitorLeaves(listener)
      leave()
      await closed
      if (when === 'before') request.whenVisitorLeaves(listener)
    })
    expect(listener).toHaveBeenCalledOnce()
  })

  it.each(['before', 'after'])('does not take a response that ends %s the first load for that', async (when) => {
    const { serve, closed, res } = await startRequest()
    const listener = vi.fn()
    await serve(async (request) => {
      if (when === 'after') request.whenVisitorLeaves(listener)
      res.end('done')
      await closed
      if (when === 'before') request.whenVisitorLeaves(listener)
    })
    expect(listener).not.toHaveBeenCalled()
  })
})

it('keeps from Nitro\'s error hook only the 499 of a visitor who has left', async () => {
  const captureError = vi.fn()
  const nitro = { h3App: { handler: event => event.handle(event) }, hooks: { hook() {} }, captureError }
  isolateOnNitro2(nitro)
  const res = new EventEmitter()
  await nitro.h3App.handler({ context: {}, node: { res }, handle(event) {
    getRequests().request().whenVisitorLeaves(() => {})
    nitro.captureError({ statusCode: 499, message: 'early' }, { event })
    res.emit('close')
    nitro.captureError({ statusCode: 499, message: 'left' }, { event })
    nitro.captureError({ statusCode: 500, message: 'bug' }, { event })
  } })
  expect(captureError.mock.calls.map(([error]) => error.message)).toEqual(['early', 'bug'])
})

describe('on Nitro 3, where a request\'s waitUntil is read-only', () => {
  it.each([
    ['the event', {}, event => event],
    ['the request of a cached route', { swr: true }, event => event.req],
  ])('stays open for what is passed to the waitUntil of %s, and tells the host', async (_what, routeRules, pick) => {
    const [waitUntil, ended, render, hooks] = [vi.fn(), vi.fn(), Promise.withResolvers(), {}]
    const incoming = Object.defineProperty(new Request('http://127.0.0.1/page'), 'waitUntil', { value: waitUntil })
    const h3 = { '~middleware': [], 'fetch'(req) {
      const event = { req, context: req.context }
      hooks.request(event)
      event.context.routeRules = routeRules
      getRequests().request().cleanups.push(ended)
      pick(event).waitUntil(render.promise)
      return [event.req === incoming, event.req.url, event.req.context === req.context]
    } }
    isolateOnNitro3({ h3, hooks: { hook: (name, listener) => hooks[name] = listener } })

    expect(await h3.fetch(incoming)).toEqual([!routeRules.swr, incoming.url, true])
    expect(waitUntil).toHaveBeenCalledWith(render.promise)
    expect(ended).not.toHaveBeenCalled()
    render.resolve()
    await render.promise
    expect(ended).toHaveBeenCalledOnce()
  })
})
