// Pinia Colada's guide has two ways to update optimistically: through the cache, and in the UI.
import { PiniaColada, useInfiniteQuery, useMutation, useMutationCache, useQueryCache } from '@pinia/colada'
import { createPinia } from 'pinia'
import type { Adapter } from '../page/adapter.ts'
import type { Api, Edit } from '../page/model-server.ts'
import { renderItemRows } from '../page/rows.ts'
import { itemsOf, withEdit } from './cached-pages.ts'
import type { CachedPages, Edits } from './cached-pages.ts'

const key = ['items']
const mutationKey = ['edit']

function usePendingEdits() {
  const mutations = useMutationCache()
  return () => mutations.getEntries({ key: mutationKey })
    .filter(entry => entry.asyncStatus.value === 'loading')
    .map(entry => entry.vars as Edit)
}

/** A reload that a newer one has aborted rejects. That is no failure of the write that asked for it. */
function useReload() {
  const cache = useQueryCache()
  return () => cache.invalidateQueries({ key }).catch(() => {})
}

/**
 * Writes to the cache, cancels loads, and reloads after the last pending write.
 * A failure restores the snapshot, unless something else has written to the cache since.
 */
function useCacheEdits(api: Api): Edits {
  const cache = useQueryCache()
  const pending = usePendingEdits()
  const reload = useReload()
  const { mutateAsync } = useMutation({
    key: mutationKey,
    mutation: (edit: Edit) => api.save(edit),
    onMutate(edit) {
      const snapshot = cache.getQueryData<CachedPages>(key)
      const edited = withEdit(snapshot, edit)
      cache.setQueryData(key, edited)
      cache.cancelQueries({ key })
      return { snapshot, edited }
    },
    onError(_error, _edit, { snapshot, edited }) {
      if (cache.getQueryData(key) === edited) cache.setQueryData(key, snapshot)
    },
    onSettled() {
      if (pending().length <= 1) void reload()
    },
  })
  return { edit: mutateAsync, pending: () => [] }
}

/** Leaves the cache alone. A saved write stays pending until the list has reloaded, and a failed one ends before its reload. */
function useUiEdits(api: Api): Edits {
  const reload = useReload()
  const { mutateAsync } = useMutation({
    key: mutationKey,
    mutation: (edit: Edit) => api.save(edit),
    onSuccess: reload,
    onError: () => void reload(),
  })
  return { edit: mutateAsync, pending: usePendingEdits() }
}

function createAdapter(useEdits: (api: Api) => Edits): Adapter {
  return api => ({
    plugin: app => app.use(createPinia()).use(PiniaColada),
    useList() {
      const cache = useQueryCache()
      const mutations = useMutationCache()
      const { data, loadNextPage } = useInfiniteQuery({
        key,
        query: ({ pageParam, signal }) => api.getPage(pageParam, signal),
        initialPageParam: 0,
        getNextPageParam: page => page.next,
      })
      const { edit, pending } = useEdits(api)
      return {
        renderRows: () => renderItemRows(itemsOf(data.value, pending())),
        edit,
        reload: useReload(),
        loadMore: () => loadNextPage(),
        push: item => cache.setQueryData(key, withEdit(cache.getQueryData(key), { id: item.id, change: item })),
        clear() {
          cache.cancelQueries()
          for (const entry of cache.getEntries()) cache.remove(entry)
          for (const entry of mutations.getEntries()) mutations.remove(entry)
        },
      }
    },
  })
}

export const throughCache = createAdapter(useCacheEdits)
export const inUi = createAdapter(useUiEdits)
