import type { Section } from '../section.ts'
import { board } from './board.ts'
import { dataList } from './data-list.ts'
import { feed } from './feed.ts'
import { growth } from './growth.ts'
import { list } from './list.ts'
import { noStore } from './no-store.ts'
import { pages } from './pages.ts'
import { payload } from './payload.ts'
import { races } from './races.ts'
import { sizes } from './sizes.ts'

/** By their names for `--only`, in the order of the report. */
export const sections: Record<string, Section> = {
  races,
  'data-list': dataList,
  board,
  feed,
  payload,
  pages,
  'no-store': noStore,
  list,
  growth,
  sizes,
}
