import { PiniaColada, useMutation, useMutationCache, useQuery, useQueryCache } from '@pinia/colada'
import { createPinia } from 'pinia'
import { computed } from 'vue'
import { COLUMNS } from '../page/board.ts'
import type { BoardAdapter } from '../page/board.ts'
import { cardsIn, createWrites, toBoard } from './card-writes.ts'
import type { Write } from './card-writes.ts'

const board: BoardAdapter = api => ({
  plugin: app => app.use(createPinia()).use(PiniaColada),
  useBoard() {
    const cache = useQueryCache()
    const mutations = useMutationCache()
    const { send, apply } = createWrites(api)
    const queries = COLUMNS.map(column => useQuery({ key: ['cards', column], query: ({ signal }) => api.getColumn(column, signal) }))
    const reload = () => cache.invalidateQueries({ key: ['cards'] }).catch(() => {})
    const { mutateAsync } = useMutation({ key: ['write'], mutation: (write: Write) => send(write), onSuccess: reload, onError: () => void reload() })
    const pending = () => mutations.getEntries({ key: ['write'] }).filter(entry => entry.asyncStatus.value === 'loading')
    const cards = computed(() => apply(queries.map(query => query.data.value), pending().map(entry => entry.vars as Write)))
    return toBoard(column => cardsIn(cards.value, column), mutateAsync)
  },
})

export default board
