import { QueryClient, useMutation, useMutationState, useQuery, useQueryClient, VueQueryPlugin } from '@tanstack/vue-query'
import { computed } from 'vue'
import { COLUMNS } from '../page/board.ts'
import type { BoardAdapter } from '../page/board.ts'
import { cardsIn, createWrites, toBoard } from './card-writes.ts'
import type { Write } from './card-writes.ts'

const board: BoardAdapter = api => ({
  plugin: app => app.use(VueQueryPlugin, { queryClient: new QueryClient() }),
  useBoard() {
    const client = useQueryClient()
    const { send, apply } = createWrites(api)
    const queries = COLUMNS.map(column => useQuery({ queryKey: ['cards', column], queryFn: ({ signal }) => api.getColumn(column, signal), shallow: true }))
    const reload = () => client.invalidateQueries({ queryKey: ['cards'] })
    const { mutateAsync } = useMutation({ mutationFn: send, scope: { id: 'cards' }, onSuccess: reload, onError: () => void reload() })
    const pending = useMutationState({ filters: { status: 'pending' }, select: mutation => mutation.state.variables as Write })
    const cards = computed(() => apply(queries.map(query => query.data.value), pending.value))
    return toBoard(column => cardsIn(cards.value, column), mutateAsync)
  },
})

export default board
