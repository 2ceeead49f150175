import { once } from 'node:events'
import { createServer, get } from 'node:http'
import type { ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { expect, it, onTestFinished } from 'vitest'
import { getAs } from '../../support/fixture.ts'
import type { RunningServer } from '../../support/processes.ts'
import { complaintsIn } from '../../support/scratch-app.ts'

const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 30_000 })

/** An API that answers only when it is told to. */
async function startUpstream() {
  const waiting = new Set<ServerResponse>()
  const upstream = { port: 0, asked: 0, waiting, answer: (text: string) => waiting.forEach(response => response.end(text)) }
  const server = createServer((_request, response) => {
    upstream.asked++
    response.setHeader('content-type', 'text/plain')
    waiting.add(response.on('close', () => waiting.delete(response)))
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  upstream.port = (server.address() as AddressInfo).port
  return upstream
}

/** Asks for a page. Returns a function that disconnects. */
function visit(url: string) {
  const request = get(url, { agent: false, headers: { 'accept': 'text/html', 'user-agent': 'Mozilla/5.0' } }).on('error', () => {})
  return () => new Promise(resolve => request.on('close', resolve).destroy())
}

export function visitorTests(server: () => RunningServer) {
  const liveEntries = async () => (await getAs('user-0', `${server().url}/visit/live-entries`)).main

  it.each(['page', 'island', 'error-page'])('aborts the loads and ends the entries of visitors who leave: %s', async (kind) => {
    const upstream = await startUpstream()
    const visitors = Array.from({ length: 10 }, () => visit(`${server().url}/visit/${kind}/${upstream.port}`))
    await eventually(() => upstream.waiting.size).toBe(10)
    expect(await liveEntries()).toBe('10')

    const logged = server().log().length
    await Promise.all(visitors.map(leave => leave()))
    await eventually(() => upstream.waiting.size).toBe(0)
    await eventually(liveEntries).toBe('0')
    expect(upstream.asked).toBe(10)
    // Early versions of Nuxt print every error of an island.
    const complaint = kind === 'island' ? /\[request error\]|warn/i : undefined
    expect(complaintsIn(server().log().slice(logged), complaint)).toEqual([])
  })

  it('goes on loading for a visitor who stays while another leaves', async () => {
    const upstream = await startUpstream()
    const url = `${server().url}/visit/page/${upstream.port}`
    const [leave, staying] = [visit(url), getAs('user-1', url)]
    await eventually(() => upstream.waiting.size).toBe(2)
    await leave()
    await eventually(() => upstream.waiting.size).toBe(1)
    upstream.answer('whole')
    expect((await staying).main).toBe('whole')
  })

  it.each(['cached', 'cached-island'])('renders a page for the cache to its end after its visitor left: %s', async (kind) => {
    const upstream = await startUpstream()
    const url = `${server().url}/visit/${kind}/${upstream.port}`
    const leave = visit(url)
    await eventually(() => upstream.waiting.size).toBe(1)
    await leave()
    // The server has seen the disconnection by the time it answers this.
    expect(await liveEntries()).toBe('1')

    upstream.answer('whole')
    await eventually(liveEntries).toBe('0')
    expect((await getAs('user-1', url, { signal: AbortSignal.timeout(30_000) })).main).toBe('whole')
    expect(upstream.asked).toBe(1)
  })
}
