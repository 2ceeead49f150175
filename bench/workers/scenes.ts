// Long uses of lists. `data.ts` times them, and `leftovers.ts` counts what they leave in memory.
import { strictEqual } from 'node:assert'
import { nextTick, ref, watchEffect } from 'vue'
import { range } from '../app/shared/utils/records.ts'
import { core } from './core.ts'

export const defineRows = (options?: object) => core.defineDataStore(async (id: number) => ({ id }), options ?? {})

export const rowsFrom = (first: number, length: number) => range(length).map(place => ({ id: first + place }))

/** Waits until `max` has freed what it can. */
export async function afterTrim() {
  for (let tick = 0; tick < 4; tick++) await nextTick()
}

/** Reads a list's `items` as a template does. */
export function showItems(getList: () => { items: unknown[] }) {
  let shown = 0
  const stop = watchEffect(() => shown = getList().items.length)
  return {
    checkAndStop(rows: number) {
      strictEqual(shown, rows)
      stop()
    },
  }
}

/** A list of 40 rows. Each of `count` messages adds a row, and deletes the oldest. */
export async function socketFeed(count: number) {
  const useRows = defineRows()
  const rows = useRows()
  const list = await core.defineListStore(useRows, (_filter: string) => rowsFrom(0, 40))().load('all')
  const screen = showItems(() => list)
  async function run() {
    for (const oldest of range(count)) {
      await list.insert({ id: oldest + 40 })
      await rows.deleteData(oldest)
      await nextTick()
    }
  }
  return { rows, run, check: () => screen.checkAndStop(40) }
}

/** A view goes through `count` filters, each with 20 rows of its own. */
export function visitFilters(count: number, options: object, rowOptions?: object) {
  const useRows = defineRows(rowOptions)
  const lists = core.defineListStore(useRows, (filter: number) => rowsFrom(filter * 20, 20), options)()
  const filter = ref(0)
  const list = lists.get(filter)
  const screen = showItems(() => list)
  async function run() {
    for (const next of range(count)) {
      filter.value = next
      while (list.status !== 'success') await nextTick()
      await afterTrim()
    }
  }
  return { rows: useRows(), run, check: () => screen.checkAndStop(20) }
}
