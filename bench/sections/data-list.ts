// A loaded list of 2,000 rows in Chromium, beside the other data libraries.
import { NEXT_PAGE_ROWS } from '../app/shared/utils/records.ts'
import { againstBestPeer, compareChanges, sampleChanges } from '../libraries/compare.ts'
import { contendersIn } from '../libraries/contenders.ts'
import { formatFigure } from '../report.ts'
import type { Section } from '../section.ts'

export const dataList: Section = {
  needs: [],
  async measure() {
    const samples = await sampleChanges('bench/libraries/time-changes.ts', contendersIn('data-list'), 80)
    const { share, peer } = againstBestPeer(samples, 'edit')
    return {
      ...compareChanges('2,000 rows', samples, [
        { change: 'edit', title: 'an optimistic edit', heading: 'Edit', changedRows: 1 },
        { change: 'reload', title: 'a reload with one change', heading: 'Reload', changedRows: 1 },
        { change: 'nextPage', title: `the next ${NEXT_PAGE_ROWS} rows`, heading: 'Next page', changedRows: NEXT_PAGE_ROWS, target: 1.1 },
      ]),
      headline: { work: 'An optimistic edit in 2,000 rows: time to the paint ÷ the best peer', ours: formatFigure(share), others: `${peer}: 1` },
    }
  },
}
