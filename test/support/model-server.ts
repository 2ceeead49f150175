// A server of posts that takes and answers each request when a test says so. A post is the list of its changes.

export function createModelServer(ids) {
  const posts = new Map(ids.map(id => [id, [`created ${id}`]]))
  /** The requests that have not been answered. One has `respond` once the server has taken it. */
  const open = []
  const server = { posts, open, user: 0 }
  let lastId = Math.max(...ids)

  const notFound = () => Object.assign(new Error('Not found'), { statusCode: 404 })
  const recordOf = (id, user) => ({ id, user, changes: [...posts.get(id)] })

  /** `fate` is what becomes of it: ok, empty (saved, with no answer), refused, down, or lost (saved, then an error). */
  function request(handle, fate = 'ok', writtenId = undefined) {
    const { user } = server
    return new Promise((resolve, reject) => open.push({
      writtenId,
      take() {
        try {
          if (fate === 'refused' || fate === 'down') throw { statusCode: fate === 'down' ? 503 : 422 }
          const answer = handle(user)
          this.respond = () => fate === 'lost' ? reject(new TypeError('offline')) : resolve(fate === 'empty' ? undefined : answer)
        }
        catch (error) {
          this.respond = () => reject(error)
        }
      },
    }))
  }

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
      const rest = [...posts.keys()].filter(id => id < before).reverse()
      return { items: rest.slice(0, 2).map(id => recordOf(id, user)), next: rest.length > 2 ? rest[1] : null }
    }),
    change: (id, change, fate) => request(user => existing(id).push(change) && recordOf(id, user), fate, id),
    delete: (id, fate) => request(() => existing(id) && void posts.delete(id), fate, id),
    create: (change, fate) => request(user => recordOf(server.add(change), user), fate),
    /** Takes one of the open requests, or answers it if it has been taken. */
    advance(index) {
      const chosen = open[index % open.length]
      if (chosen?.respond) open.splice(open.indexOf(chosen), 1)[0].respond()
      else chosen?.take()
    },
  })
}
