import { defineComponent, h } from 'vue'
import type { Item } from './model-server.ts'

/** How often a row has rendered, the first time included. A page runs one list at a time. */
export const rowRenders = { count: 0 }

/** What each library's row renders. */
export function renderItem(item: Item | undefined) {
  rowRenders.count++
  return h('p', item && `${item.name} ${item.count}`)
}

const ItemRow = defineComponent((props: { item: Item }) => () => renderItem(props.item), { props: ['item'] })

/** Rows that take their item as a prop. */
export const renderItemRows = (items: Item[]) => items.map(item => h(ItemRow, { key: item.id, item }))
