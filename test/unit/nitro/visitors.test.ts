// @vitest-environment node
import { EventEmitter } from 'node:events'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { getRequests, REQUESTS } from '../../../src/runtime/core/current-registry.ts'
import isolateOnNitro2 from '../../../src/runtime/nuxt/nitro-plugin.ts'
import isolateOnNitro3 from '../../../src/runtime/nuxt/nitro3-plugin.ts'

afterEach(() => void Reflect.deleteProperty(globalThis, REQUESTS))

const hooks = { hook() {} }

// Each starts a server, and returns a function that sends it a request. `handle` gets a function that disconnects.
function nitro2() {
  const h3App = { handler: event => event.handle() }
  isolateOnNitro2({ h3App, hooks })
  return (handle, { path = '/', routeRules = {} } = {}) => {
    const res = new EventEmitter()
    const disconnect = () => Object.assign(res, { destroyed: true }).emit('close')
    return h3App.handler({ path, context: { _nitro: { routeRules } }, node: { res }, handle: () => handle(getRequests().request(), disconnect) })
  }
}

function nitro3() {
  const h3 = { 'fetch': request => request.handle(), '~middleware': [] }
  isolateOnNitro3({ h3, hooks })
  return (handle, { path = '/', routeRules = {} } = {}) => {
    const client = new AbortController()
    return h3.fetch({ url: path, context: { routeRules }, signal: client.signal, handle: () => handle(getRequests().request(), () => client.abort()) })
  }
}

describe.each([['Nitro 2', nitro2], ['Nitro 3', nitro3]])('whenVisitorLeaves on %s', (_name, start) => {
  it('calls each listener once, when the client disconnects', async () => {
    const listener = vi.fn()
    await start()((request, disconnect) => {
      request.whenVisitorLeaves(listener)
      request.whenVisitorLeaves(listener)
      expect(listener).not.toHaveBeenCalled()
      disconnect()
    })
    expect(listener).toHaveBeenCalledTimes(2)
  })

  it('calls every listener at once when the client has gone', async () => {
    const listener = vi.fn()
    await start()((request, disconnect) => {
      disconnect()
      request.whenVisitorLeaves(listener)
      request.whenVisitorLeaves(listener)
      expect(listener).toHaveBeenCalledTimes(2)
    })
  })

  it('calls it in the request\'s context', async () => {
    const send = start()
    let current
    await send(async (request, disconnect) => {
      request.whenVisitorLeaves(() => current = getRequests().request())
      await send(() => disconnect())
      expect(current).toBe(request)
    })
  })

  it('stays silent once the request has ended', async () => {
    const listener = vi.fn()
    const disconnect = await start()((request, disconnect) => {
      request.whenVisitorLeaves(listener)
      return disconnect
    })
    disconnect()
    expect(listener).not.toHaveBeenCalled()
  })

  it.each(['cache', 'swr', 'isr', 'prerender'])('stays silent under the route rule %s', async (rule) => {
    const listener = vi.fn()
    await start()((request, disconnect) => {
      request.whenVisitorLeaves(listener)
      disconnect()
    }, { routeRules: { [rule]: true } })
    expect(listener).not.toHaveBeenCalled()
  })

  it.each([
    ['tells an island of its page\'s visitor', '/__nuxt_island/A_1.json', {}, 1],
    ['tells the error page of its page\'s visitor', '/__nuxt_error?status=404', {}, 1],
    ['does not tell an island of a cached page', '/__nuxt_island/A_1.json', { swr: true }, 0],
    ['does not tell another sub-request, whose answer may be shared', '/other', {}, 0],
  ])('%s', async (_behaviour, path, routeRules, calls) => {
    const send = start()
    const listener = vi.fn()
    await send((_page, disconnect) => send((part) => {
      part.whenVisitorLeaves(listener)
      disconnect()
    }, { path }), { routeRules })
    expect(listener).toHaveBeenCalledTimes(calls)
  })
})

it('keeps a request on Nitro 3 open for what its cache passes to waitUntil, and tells the host', async () => {
  const h3 = { 'fetch': incoming => incoming.handle(incoming), '~middleware': [] }
  isolateOnNitro3({ h3, hooks })
  const [waitUntil, ended] = [vi.fn(), vi.fn()]
  const render = Promise.withResolvers()
  await h3.fetch({ url: '/', waitUntil, handle(incoming) {
    getRequests().request().cleanups.push(ended)
    incoming.waitUntil(render.promise)
  } })
  expect(waitUntil).toHaveBeenCalledWith(render.promise)
  expect(ended).not.toHaveBeenCalled()
  render.resolve()
  await render.promise
  expect(ended).toHaveBeenCalledOnce()
})
