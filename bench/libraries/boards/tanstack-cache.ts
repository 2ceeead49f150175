import { QueryClient, useMutation, useQuery, useQueryClient, VueQueryPlugin } from '@tanstack/vue-query'
import { COLUMNS } from '../page/board.ts'
import type { BoardAdapter } from '../page/board.ts'
import type { Card } from '../page/model-server.ts'
import { cardsIn, createWrites, toBoard } from './card-writes.ts'

const board: BoardAdapter = api => ({
  // Structural sharing compares by position, so after a move it would copy every card that has shifted.
  plugin: app => app.use(VueQueryPlugin, { queryClient: new QueryClient({ defaultOptions: { queries: { structuralSharing: false } } }) }),
  useBoard() {
    const client = useQueryClient()
    const { send, apply } = createWrites(api)
    const queries = COLUMNS.map(column => useQuery({ queryKey: ['cards', column], queryFn: ({ signal }) => api.getColumn(column, signal), shallow: true }))
    const read = () => COLUMNS.map(column => client.getQueryData<Card[]>(['cards', column]))
    const { mutateAsync } = useMutation({
      mutationFn: send,
      async onMutate(write) {
        await client.cancelQueries({ queryKey: ['cards'] })
        const snapshots = read()
        const cards = apply(snapshots, [write])
        for (const column of COLUMNS) client.setQueryData(['cards', column], () => cardsIn(cards, column))
        return { snapshots, edited: read() }
      },
      onError(_error, _write, context) {
        if (read().some((cards, place) => cards !== context?.edited[place])) return
        COLUMNS.forEach((column, place) => client.setQueryData(['cards', column], () => context!.snapshots[place]))
      },
      onSettled() {
        if (client.isMutating() === 1) void client.invalidateQueries({ queryKey: ['cards'] })
      },
    })
    return toBoard(column => queries[COLUMNS.indexOf(column)]!.data.value, mutateAsync)
  },
})

export default board
