import { PiniaColada, useMutation, useMutationCache, useQuery, useQueryCache } from '@pinia/colada'
import { createPinia } from 'pinia'
import { COLUMNS } from '../page/board.ts'
import type { BoardAdapter } from '../page/board.ts'
import type { Card } from '../page/model-server.ts'
import { cardsIn, createWrites, toBoard } from './card-writes.ts'
import type { Write } from './card-writes.ts'

const board: BoardAdapter = api => ({
  plugin: app => app.use(createPinia()).use(PiniaColada),
  useBoard() {
    const cache = useQueryCache()
    const mutations = useMutationCache()
    const { send, apply } = createWrites(api)
    const queries = COLUMNS.map(column => useQuery({ key: ['cards', column], query: ({ signal }) => api.getColumn(column, signal) }))
    const read = () => COLUMNS.map(column => cache.getQueryData<Card[]>(['cards', column]))
    const { mutateAsync } = useMutation({
      mutation: (write: Write) => send(write),
      onMutate(write) {
        const snapshots = read()
        const cards = apply(snapshots, [write])
        for (const column of COLUMNS) cache.setQueryData(['cards', column], cardsIn(cards, column))
        cache.cancelQueries({ key: ['cards'] })
        return { snapshots, edited: read() }
      },
      onError(_error, _write, { snapshots, edited }) {
        if (read().some((cards, place) => cards !== edited?.[place])) return
        COLUMNS.forEach((column, place) => cache.setQueryData(['cards', column], snapshots![place]))
      },
      onSettled() {
        const pending = mutations.getEntries().filter(entry => entry.asyncStatus.value === 'loading')
        if (pending.length <= 1) cache.invalidateQueries({ key: ['cards'] }).catch(() => {})
      },
    })
    return toBoard(column => queries[COLUMNS.indexOf(column)]!.data.value, mutateAsync)
  },
})

export default board
