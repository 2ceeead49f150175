// Every screen of a few posts, under a second user, a socket that echoes, answers in part and rows that are summaries.
import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { defineDataStore, defineListStore, invalidateCacheStores } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { createNetwork } from '../support/model-server.ts'
import { dropAllStores, mount, pass } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const IDS = [1, 2]
const stepOf = (...types) => fc.record({
  type: fc.constantFrom(...types),
  id: fc.constantFrom(...IDS),
  index: fc.nat(7),
  fate: fc.constantFrom('ok', 'ok', 'ok', 'ok', 'ok', 'empty', 'acknowledged', 'refused', 'down', 'lost'),
})
const step = fc.oneof(
  { arbitrary: stepOf('take', 'respond'), weight: 8 },
  { arbitrary: stepOf('like', 'like', 'rename'), weight: 3 },
  { arbitrary: stepOf('elsewhere', 'deliver', 'deliver'), weight: 4 },
  { arbitrary: stepOf('reloadList', 'invalidate', 'refresh'), weight: 2 },
)

/**
 * Each field of a post only grows. The visitor sets `title`, the second user `score` and `body`, and both like it.
 * The server takes requests in order and answers in any. Its socket is never slower than a later answer.
 */
function createServer(onMessage) {
  const posts = new Map(IDS.map(id => [id, { id, title: 0, likes: 0, score: 0, body: 0 }]))
  const network = createNetwork()
  const messages = []
  let version = 0

  function save(id, fields, isSent) {
    const post = posts.set(id, { ...posts.get(id), ...fields }).get(id)
    version++
    if (isSent) messages.push({ post, version })
    return post
  }
  const deliver = () => messages.length && onMessage(messages.shift().post)
  const take = () => {
    const request = network.open.find(({ respond }) => !respond)
    // The echo of a write may come before its answer or after it.
    if (request) request.version = version
    request?.take()
  }
  function respond(index) {
    const taken = network.open.filter(({ respond }) => respond)
    const request = taken[index % taken.length]
    while (request && messages[0]?.version <= request.version) deliver()
    if (request) network.advance(network.open.indexOf(request))
  }
  return { ...network, posts, messages, save, deliver, take, respond }
}

it.each([
  ['by default', {}],
  ['with detailFields', { detailFields: ['body'] }],
])('no field vanishes, no value goes back, and no like counts twice, %s', { timeout: 0 }, async (_how, options) => {
  await fc.assert(fc.asyncProperty(fc.boolean(), fc.array(step, { maxLength: 60, size: 'max' }), async (echoes, steps) => {
    const server = createServer(post => rows.setData(post.id, post))
    const summary = ({ body: _body, ...rest }) => rest
    const useRows = defineDataStore(id => server.request(() => server.posts.get(id)), options)
    const rows = useRows()
    const list = defineListStore(useRows, () => server.request(() => [...server.posts.values()].map(summary)))().get(() => 'all')

    const faults = new Set()
    /** The fields as they last showed. A write that fails may take its own field back. */
    const lastShown = new Map(IDS.map(id => [id, {}]))
    /** The likes that the server has yet to take. */
    const unsent = new Map(IDS.map(id => [id, 0]))
    let article
    const { unmount } = mount(() => {
      article = rows.get(1, { details: true })
      return () => {
        for (const post of [article.data, ...list.items.map(row => row.data)].filter(Boolean)) {
          const last = lastShown.get(post.id)
          for (const field in last) if (!(post[field] >= last[field])) faults.add(`${field} has gone from ${last[field]} to ${post[field]}`)
          if (post.likes > server.posts.get(post.id).likes + unsent.get(post.id)) faults.add(`${post.likes} likes will never be`)
          lastShown.set(post.id, { ...post })
        }
        return null
      }
    })

    /** An odd `index` has the server answer with only the field that has changed. */
    function write({ id, fate, index }, field, next) {
      if (!rows.peek(id)) return
      const count = step => field === 'likes' && unsent.set(id, unsent.get(id) + step)
      let isCounted = true
      function uncount() {
        if (isCounted) count(-1)
        isCounted = false
      }
      count(1)
      rows.mutate(id, {
        optimistic: old => ({ ...old, [field]: next(old) }),
        request: () => server.request(() => {
          uncount()
          const post = server.save(id, { [field]: next(server.posts.get(id)) }, echoes)
          return index % 2 ? { id, [field]: post[field] } : post
        }, fate, [id]).catch((error) => {
          uncount()
          lastShown.get(id)[field] = 0
          throw error
        }),
      }).catch(() => {})
    }

    let titles = 0
    const act = {
      take: server.take,
      respond: ({ index }) => server.respond(index),
      deliver: server.deliver,
      like: step => write(step, 'likes', post => post.likes + 1),
      rename: (step, title = ++titles) => write(step, 'title', () => title),
      elsewhere({ id, index }) {
        const field = ['likes', 'score', 'body'][index % 3]
        server.save(id, { [field]: server.posts.get(id)[field] + 1 }, index < 6)
      },
      reloadList: () => list.refresh(),
      invalidate: ({ id }) => rows.invalidate(id),
      refresh: () => article.refresh(),
    }
    async function quiet() {
      for (let round = 0; round < 3 || server.open.length || server.messages.length; round++) {
        expect(round).toBeLessThan(200)
        for (const action of [server.take, () => server.respond(0), server.deliver]) {
          action()
          await pass(1)
        }
      }
    }

    for (const each of steps) {
      act[each.type](each)
      await pass(1)
    }
    await quiet()
    invalidateCacheStores()
    await quiet()

    const end = { faults: [...faults], article: article.data, rows: list.items.map(row => summary(row.data)), isSaving: rows.isSaving() }
    unmount()
    dropAllStores()
    expect(takeWarnings().filter(warning => !/request-loop|many-requests/.test(warning))).toEqual([])
    expect(JSON.stringify(end.faults)).toBe('[]')
    expect(end).toMatchObject({ rows: [...server.posts.values()].map(summary), isSaving: false })
    // By default nothing says that a summary is not the whole post, until the post has had a body.
    if (options.detailFields || 'body' in end.article) expect(end.article).toEqual(server.posts.get(1))
  }), { seed: Number(process.env.SEED ?? 35), numRuns: Number(process.env.RUNS ?? 150) })
})
