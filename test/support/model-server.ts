// A server that takes and answers each request when a test says so.
import { expect, vi } from 'vitest'
import { settle } from './unit.ts'

const ODD_ANSWERS = { empty: undefined, blank: '', null: null, acknowledged: { ok: true } }

export function createNetwork() {
  /** The requests that have not been answered. One has `respond` once the server has taken it. */
  const open = []

  /** `fate` is what becomes of it: ok, a key of `ODD_ANSWERS` (saved, with that answer), refused, down, or lost (saved, then an error). */
  function request(handle, fate = 'ok', writtenIds = []) {
    const { user } = network
    return new Promise((resolve, reject) => open.push({
      writtenIds,
      take() {
        try {
          if (fate === 'refused' || fate === 'down') throw { statusCode: fate === 'down' ? 503 : 422 }
          const answer = handle(user)
          this.respond = () => fate === 'lost' ? reject(new TypeError('offline')) : resolve(fate in ODD_ANSWERS ? ODD_ANSWERS[fate] : answer)
        }
        catch (error) {
          this.respond = () => reject(error)
        }
      },
    }))
  }

  const network = {
    open,
    user: 0,
    request,
    /** Takes one of the open requests, or answers it if it has been taken. */
    advance(index) {
      const chosen = open[index % open.length]
      if (chosen?.respond) open.splice(open.indexOf(chosen), 1)[0].respond()
      else chosen?.take()
    },
    /** Answers every request, and those that follow. It needs fake timers. */
    async quiet() {
      for (let round = 0; round < 2 || open.length; round++) {
        expect(round).toBeLessThan(400)
        network.advance(0)
        await vi.advanceTimersByTimeAsync(open.length ? 1 : 20_000)
        await settle()
      }
    },
  }
  return network
}

/** A post is the list of its changes. */
export function createModelServer(ids) {
  const posts = new Map(ids.map(id => [id, [`created ${id}`]]))
  const server = Object.assign(createNetwork(), { posts })
  const { request } = server
  let lastId = Math.max(...ids)

  /** A post keeps its place in the list when its id changes. */
  const places = new Map()
  const placeOf = id => places.get(id) ?? id

  const notFound = () => Object.assign(new Error('Not found'), { statusCode: 404 })
  const recordOf = (id, user) => ({ id, user, changes: [...posts.get(id)] })

  function existing(id) {
    if (!posts.has(id)) throw notFound()
    return posts.get(id)
  }

  return Object.assign(server, {
    recordOf,
    add: change => posts.set(++lastId, [change]) && lastId,
    getOne: id => request(user => existing(id) && recordOf(id, user)),
    getMany: many => request(user => many.filter(id => posts.has(id)).map(id => recordOf(id, user))),
    /** Two posts, the newest first. */
    getPage: (before = Infinity) => request((user) => {
      const rest = [...posts.keys()].filter(id => placeOf(id) < before).sort((a, b) => placeOf(b) - placeOf(a))
      return { items: rest.slice(0, 2).map(id => recordOf(id, user)), next: rest.length > 2 ? placeOf(rest[1]) : null }
    }),
    change: (id, change, fate) => request(user => existing(id).push(change) && recordOf(id, user), fate, [id]),
    changeMany: (many, change, fate) =>
      request(user => many.filter(id => posts.get(id)?.push(change)).reverse().map(id => recordOf(id, user)), fate, many),
    rename: (id, fate) => request((user) => {
      posts.set(++lastId, existing(id)).delete(id)
      places.set(lastId, placeOf(id))
      return recordOf(lastId, user)
    }, fate, [id]),
    deleteMany: (many, fate) => request(() => many.forEach(id => posts.delete(id)), fate, many),
    delete: (id, fate) => request(() => existing(id) && void posts.delete(id), fate, [id]),
    create: (change, fate) => request(user => recordOf(server.add(change), user), fate),
  })
}
