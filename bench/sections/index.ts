import type { Section } from '../section.ts'
import { measureSizes } from '../size.ts'
import { dataList } from './data-list.ts'
import { dataScale } from './data-scale.ts'
import { feed } from './feed.ts'
import { heap, list } from './list.ts'
import { noStore } from './no-store.ts'
import { core, request } from './operations.ts'
import { cheap, cheapOnce, costly, costlyWrites } from './pages.ts'
import { payload } from './payload.ts'
import { peerSizes } from './peer-sizes.ts'
import { races } from './races.ts'
import { groups, scale } from './scale.ts'

const size: Section = {
  needs: [],
  async measure() {
    const sizes = await measureSizes()
    return { rows: sizes.map(({ name, bytes, target }) => ({ work: `Gzipped: ${name}`, measured: bytes, unit: 'B', target, headline: !!target })), tables: [] }
  },
}

/** By their names for `--only`, in the order of the report. */
export const sections: Record<string, Section> = {
  'cheap-once': cheapOnce,
  cheap,
  costly,
  'costly-writes': costlyWrites,
  'no-store': noStore,
  request,
  core,
  scale,
  groups,
  'data-scale': dataScale,
  list,
  heap,
  feed,
  payload,
  'data-list': dataList,
  races,
  size,
  'peer-sizes': peerSizes,
}
