// What the adapters of Pinia Colada and TanStack Query share: both cache an infinite query as an array of pages.
import type { Edit, ItemPage } from '../page/model-server.ts'

export interface CachedPages {
  pages: ItemPage[]
  pageParams: unknown[]
}

/** One way to edit optimistically. */
export interface Edits {
  edit: (edit: Edit) => Promise<unknown>
  /** The edits that the list must lay over the cached items. */
  pending: () => Edit[]
}

/** A copy of the pages with one item changed. The other items keep their identity. */
export function withEdit(data: CachedPages | undefined, { id, change }: Edit) {
  if (!data) return data
  const pages = data.pages.map(page => ({
    ...page,
    items: page.items.map(item => item.id === id ? { ...item, ...change } : item),
  }))
  return { ...data, pages }
}

/** The items of all pages, with the pending edits laid over them in order. */
export function itemsOf(data: CachedPages | undefined, pending: Edit[] = []) {
  return pending.reduce(withEdit, data)?.pages.flatMap(page => page.items) ?? []
}
