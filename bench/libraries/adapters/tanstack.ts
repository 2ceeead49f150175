// TanStack Query's guide has two ways to update optimistically: through the cache, and in the UI.
import {
  QueryClient, useInfiniteQuery, useMutation, useMutationState, useQueryClient, VueQueryPlugin,
} from '@tanstack/vue-query'
import type { Adapter } from '../page/adapter.ts'
import type { Api, Edit } from '../page/model-server.ts'
import { renderItemRows } from '../page/rows.ts'
import { itemsOf, withEdit } from './cached-pages.ts'
import type { CachedPages, Edits } from './cached-pages.ts'

const queryKey = ['items']
const mutationKey = ['edit']

/**
 * Cancels loads, writes to the cache, and reloads after the last pending write.
 * A failure restores the snapshot, unless something else has written to the cache since.
 */
function useCacheEdits(api: Api): Edits {
  const client = useQueryClient()
  const { mutateAsync } = useMutation({
    mutationKey,
    mutationFn: (edit: Edit) => api.save(edit),
    async onMutate(edit) {
      await client.cancelQueries({ queryKey })
      const snapshot = client.getQueryData<CachedPages>(queryKey)
      client.setQueryData(queryKey, withEdit(snapshot, edit))
      return { snapshot, edited: client.getQueryData(queryKey) }
    },
    onError(_error, _edit, context) {
      if (context && client.getQueryData(queryKey) === context.edited) client.setQueryData(queryKey, context.snapshot)
    },
    onSettled() {
      if (client.isMutating({ mutationKey }) === 1) void client.invalidateQueries({ queryKey })
    },
  })
  return { edit: mutateAsync, pending: () => [] }
}

/** Leaves the cache alone. A saved write stays pending until the list has reloaded, and a failed one ends before its reload. */
function useUiEdits(api: Api): Edits {
  const client = useQueryClient()
  const { mutateAsync } = useMutation({
    mutationKey,
    mutationFn: (edit: Edit) => api.save(edit),
    // One write at a time, so that they end in the order of the edits.
    scope: { id: 'items' },
    onSuccess: () => client.invalidateQueries({ queryKey }),
    onError: () => void client.invalidateQueries({ queryKey }),
  })
  const pending = useMutationState({
    filters: { mutationKey, status: 'pending' },
    select: mutation => mutation.state.variables as Edit,
  })
  return { edit: mutateAsync, pending: () => pending.value }
}

function createAdapter(useEdits: (api: Api) => Edits): Adapter {
  return api => ({
    plugin: app => app.use(VueQueryPlugin, { queryClient: new QueryClient() }),
    useList() {
      const client = useQueryClient()
      const { data, fetchNextPage } = useInfiniteQuery({
        queryKey,
        queryFn: ({ pageParam, signal }) => api.getPage(pageParam, signal),
        initialPageParam: 0,
        getNextPageParam: page => page.next,
        // Spares it a reactive proxy for each item.
        shallow: true,
      })
      const { edit, pending } = useEdits(api)
      return {
        renderRows: () => renderItemRows(itemsOf(data.value, pending())),
        edit,
        reload: () => client.invalidateQueries({ queryKey }),
        loadMore: () => fetchNextPage(),
        push: item => client.setQueryData<CachedPages>(queryKey, old => withEdit(old, { id: item.id, change: item })),
        clear: () => client.clear(),
      }
    },
  })
}

export const throughCache = createAdapter(useCacheEdits)
export const inUi = createAdapter(useUiEdits)
