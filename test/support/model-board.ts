// A board of tasks for the model test of lists: a server, and a second user whose changes come by a socket.
import { createNetwork } from './model-server.ts'

export const where = (task, { column }) => column === 'all' || task.column === column
export const sort = (a, b) => a.place - b.place

/** `paging` is 'cursor', 'offset' or 'numbered'. */
export function createBoard(size, paging) {
  const tasks = new Map([1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map(id => [id, { id, column: id % 2 ? 'a' : 'b', place: id }]))
  const { request, ...network } = createNetwork()
  const asked = { pages: 0, ids: 0 }
  let lastId = tasks.size
  let placed = 0

  function existing(id) {
    if (!tasks.has(id)) throw { statusCode: 404 }
    return tasks.get(id)
  }
  const rowsOf = filter => [...tasks.values()].filter(task => where(task, filter)).sort(sort)
  const save = task => tasks.set(task.id, task).get(task.id)
  const add = fields => save({ ...fields, id: ++lastId })

  function pageOf(filter, cursor) {
    const all = rowsOf(filter)
    if (paging === 'numbered') return { items: all.slice(filter.page * size, (filter.page + 1) * size), total: all.length }
    const rest = cursor === undefined ? all : paging === 'offset' ? all.slice(cursor) : all.filter(task => task.place > cursor)
    const next = paging === 'offset' ? (cursor ?? 0) + size : rest[size - 1]?.place
    return { items: rest.slice(0, size), next: rest.length > size ? next : null, total: all.length }
  }

  return {
    ...network,
    tasks,
    asked,
    rowsOf,
    save,
    add,
    /** No two tasks ever have the same place. */
    newPlace: place => place + ++placed / 1000,
    getOne: id => ++asked.ids && request(() => existing(id)),
    getPage: (filter, cursor, fate) => ++asked.pages && request(() => pageOf(filter, cursor), fate),
    edit: (id, fields, fate) => request(() => save({ ...existing(id), ...fields }), fate, [id]),
    delete: (id, fate) => request(() => existing(id) && void tasks.delete(id), fate, [id]),
    create: (fields, fate) => request(() => add(fields), fate),
  }
}
