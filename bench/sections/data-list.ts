// A loaded list of 2,000 rows in Chromium, beside the other data libraries.
import { NEXT_PAGE_ROWS } from '../app/shared/utils/records.ts'
import { isOurs } from '../builds.ts'
import { createOutputCheck, interleave, pick } from '../interleave.ts'
import { contenders, labelOf } from '../libraries/contenders.ts'
import { withScript } from '../libraries/in-browser.ts'
import type { TimedChanges } from '../libraries/time-changes.ts'
import { effort, options } from '../options.ts'
import { contenderTable, countColumn, formatFigure, medianColumn } from '../report.ts'
import type { Column, Row } from '../report.ts'
import type { Section } from '../section.ts'
import { best, ratio } from '../statistics.ts'

const names = Object.keys(contenders)
const peers = names.filter(name => !isOurs(name))

const changes = [
  { change: 'edit', title: 'an optimistic edit', heading: 'Edit', changedRows: 1 },
  { change: 'reload', title: 'a reload with one change', heading: 'Reload', changedRows: 1 },
  { change: 'nextPage', title: `the next ${NEXT_PAGE_ROWS} rows`, heading: 'Next page', changedRows: NEXT_PAGE_ROWS },
] as const

function measureChanges() {
  const checkOutput = createOutputCheck()
  return withScript('bench/libraries/time-changes.ts', names, async (run) => {
    const samples = await interleave(names, effort(4, 1), async (name) => {
      const timed = await run<TimedChanges>(name)
      for (const { change, title } of changes) checkOutput(title, name, timed[change].text)
      return timed
    })
    if (options.profile) {
      for (const name of names.filter(isOurs)) await run(name, { profile: true })
    }
    return samples
  })
}

export const dataList: Section = {
  needs: [],
  async measure() {
    const samples = await measureChanges()
    const rows: Row[] = []
    const columns: Record<string, Column> = {}
    for (const { change, title, heading, changedRows } of changes) {
      const ms = pick(samples, timed => timed[change].ms)
      const renders = pick(samples, timed => timed[change].renders)
      const peer = best(ms, peers)
      const work = `A list store of 2,000 rows, ${title}`
      const measured = ratio(ms, 'ours', peer)
      rows.push(
        { work: `${work} ÷ the best peer (${labelOf(peer)})`, measured, target: 1 },
        { work: `${work}: rows that render`, measured: Math.max(...renders.ours!), target: changedRows },
      )
      columns[`${heading}, ms`] = medianColumn(ms)
      columns[`${heading}, rows rendered`] = countColumn(renders)
    }
    const labels = Object.fromEntries(names.map(name => [name, labelOf(name)]))
    const editMs = pick(samples, timed => timed.edit.ms)
    const peer = best(editMs, peers)
    return {
      rows,
      table: contenderTable('2,000 rows', labels, columns),
      headline: {
        work: 'An optimistic edit in 2,000 rows: time to the paint ÷ the best peer',
        ours: formatFigure(ratio(editMs, 'ours', peer)),
        others: `${labelOf(peer)}: 1`,
      },
    }
  },
}
