import type { Plugin, VNode } from 'vue'
import type { BoardAdapter } from './board.ts'
import type { Api, Edit, Item } from './model-server.ts'

/** A paged list on the screen, and what a user or a socket can do to it. */
export interface List {
  renderRows: () => VNode[]
  /** Shows the edit at once, and saves it. */
  edit: (edit: Edit) => Promise<unknown>
  /** Adds one to the count, for a library whose docs write a like in that way. The others get an `edit` with the new count. */
  like?: (edit: Edit) => Promise<unknown>
  reload: () => Promise<unknown>
  loadMore: () => Promise<unknown>
  /** Puts in an item that the server has pushed. */
  push: (item: Item) => void
  /** Empties the library's caches, as at a logout. It is called after the list has been unmounted. */
  clear: () => void
}

export interface Installation {
  plugin: Plugin
  /** Runs in the list component's setup. */
  useList: () => List
}

/** The same list, written with one library. */
export type Adapter = (api: Api) => Installation | Promise<Installation>

/** What a script in the browser gets of a contender. `contenders.ts` says which of the two it has. */
export interface Adapters {
  list?: Adapter
  board?: BoardAdapter
}
