export interface Item {
  id: number
  name: string
  count: number
}

/** An item on a board. */
export interface Card extends Item {
  column: string
  place: number
}

export type CardChange = Partial<Omit<Card, 'id'>>

export interface Edit {
  id: number
  change: CardChange
}

export interface ItemPage {
  items: Item[]
  /** The next page's number, or `null` after the last page. */
  next: number | null
}

/** What a library calls in place of `fetch`. */
export interface Api {
  getPage: (page: number, signal?: AbortSignal) => Promise<ItemPage>
  getItem: (id: number, signal?: AbortSignal) => Promise<Item>
  save: (edit: Edit, signal?: AbortSignal) => Promise<Item>
  getColumn: (column: string, signal?: AbortSignal) => Promise<Card[]>
  saveMany: (ids: number[], change: CardChange, signal?: AbortSignal) => Promise<Item[]>
  /** Gives the card an id of the server's own. */
  create: (card: Card, signal?: AbortSignal) => Promise<Card>
}

/** A request whose answer has not been released. */
export interface HeldRequest {
  kind: 'read' | 'write'
  /** Runs the request on the server, once. A read has run as it arrived; a write waits for this or for `prepare`. */
  run: () => unknown
  /** Parses the answer, and returns the function that releases it. A benchmark times only that function. */
  prepare: () => () => void
  /** Answers with this status, 422 by default, and saves nothing. */
  refuse: (status?: number) => void
}

/** An API in memory that answers only when it is told to. An aborted request rejects, as `fetch` does. */
export function createModelServer(initialPages: Item[][]) {
  // Pages and items are never changed in place, so a read's answer stays as it was when the read ran.
  let user = { pages: initialPages }
  let reads = 0
  let cancelledReads = 0
  const held = new Set<HeldRequest>()

  const find = (id: number, owner = user) => owner.pages.flat().find(item => item.id === id)!

  function update({ id, change }: Edit, owner = user) {
    if (!find(id, owner)) throw new Error(`The server has no item ${id}`)
    owner.pages = owner.pages.map(items => items.map(item => item.id === id ? { ...item, ...change, id } : item))
    return find(id, owner)
  }

  function hold<T>(kind: HeldRequest['kind'], handle: () => T, signal?: AbortSignal) {
    return new Promise<T>((resolve, reject) => {
      signal?.throwIfAborted()
      let answer: T | undefined
      const request: HeldRequest = {
        kind,
        run: () => answer ??= handle(),
        prepare() {
          const parsed = JSON.parse(JSON.stringify(request.run()))
          return () => {
            held.delete(request)
            resolve(parsed)
          }
        },
        refuse: (status = 422) => fail(Object.assign(new Error('The server refused the write'), { status, statusCode: status })),
      }
      function fail(error: unknown) {
        held.delete(request)
        reject(error)
      }
      if (kind === 'read') {
        reads++
        request.run()
      }
      held.add(request)
      signal?.addEventListener('abort', () => {
        if (kind === 'read' && held.has(request)) cancelledReads++
        fail(signal.reason)
      })
    })
  }

  const readPage = (page: number) => ({ items: user.pages[page]!, next: user.pages[page + 1] ? page + 1 : null })

  const readColumn = (column: string) => (user.pages.flat() as Card[]).filter(card => card.column === column).sort((a, b) => a.place - b.place)

  function create(card: Card) {
    const created = { ...card, id: user.pages.flat().length + 1 }
    user.pages = [...user.pages, [created]]
    return created
  }

  const api: Api = {
    getPage: (page, signal) => hold('read', () => readPage(page), signal),
    getItem: (id, signal) => hold('read', () => find(id), signal),
    save(edit, signal) {
      const sender = user
      return hold('write', () => update(edit, sender), signal)
    },
    getColumn: (column, signal) => hold('read', () => readColumn(column), signal),
    saveMany: (ids, change, signal) => hold('write', () => ids.map(id => update({ id, change })), signal),
    create: (card, signal) => hold('write', () => create(card), signal),
  }

  return {
    api,
    /** Changes an item as another client would, and returns it. */
    update,
    /** How many reads have arrived. */
    reads: () => reads,
    /** How many reads the library aborted before their answer. */
    cancelledReads: () => cancelledReads,
    /** The requests that wait for an answer, oldest first. */
    held: (kind?: HeldRequest['kind']) => [...held].filter(request => !kind || request.kind === kind),
    /** From now on, requests are those of another user, who has these items. */
    switchUser(pages: Item[][]) {
      user = { pages }
    },
  }
}

export type ModelServer = ReturnType<typeof createModelServer>
