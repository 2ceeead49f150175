// Times the same changes with each data library, and words the comparison.
import { isOurs } from '../builds.ts'
import { createOutputCheck, interleave, pick } from '../interleave.ts'
import type { Samples } from '../interleave.ts'
import { effort, options } from '../options.ts'
import { contenderTable, countColumn, medianColumn } from '../report.ts'
import type { Column, Row } from '../report.ts'
import { best, ratio } from '../statistics.ts'
import { labelOf } from './contenders.ts'
import { withScript } from './in-browser.ts'
import type { TimedChange } from './page/timing.ts'

type Timed = Record<string, TimedChange>

/** Runs a script that times changes, in rounds. It throws if the libraries end a change on different texts. */
export function sampleChanges<T extends Timed>(script: string, names: string[]) {
  const checkOutput = createOutputCheck()
  return withScript(script, names, async (run) => {
    const samples = await interleave(names, effort(4, 1), async (name) => {
      const timed = await run<T>(name)
      for (const [change, { text }] of Object.entries(timed)) checkOutput(change, name, text)
      return timed
    })
    if (options.profile) {
      for (const name of names.filter(isOurs)) await run(name, { profile: true })
    }
    return samples
  })
}

/** Our time for a change as a share of the fastest peer's, and that peer's label. */
export function againstBestPeer(samples: Samples<Timed>, change: string) {
  const ms = pick(samples, timed => timed[change]!.ms)
  const peer = best(ms, Object.keys(samples).filter(name => !isOurs(name)))
  return { share: ratio(ms, 'ours', peer), peer: labelOf(peer) }
}

interface Change {
  /** Its name in the script's result. */
  change: string
  title: string
  heading: string
  /** How many rows have to render. */
  changedRows: number
}

export function compareChanges(work: string, samples: Samples<Timed>, changes: Change[], lastColumns: Record<string, Column> = {}) {
  const rows: Row[] = []
  const columns: Record<string, Column> = {}
  for (const { change, title, heading, changedRows } of changes) {
    const renders = pick(samples, timed => timed[change]!.renders)
    const { share, peer } = againstBestPeer(samples, change)
    rows.push(
      { work: `${work}, ${title} ÷ the best peer (${peer})`, measured: share, target: 1 },
      { work: `${work}, ${title}: rows that render`, measured: Math.max(...renders.ours!), target: changedRows },
    )
    columns[`${heading}, ms`] = medianColumn(pick(samples, timed => timed[change]!.ms))
    columns[`${heading}, rows rendered`] = countColumn(renders)
  }
  const labels = Object.fromEntries(Object.keys(samples).map(name => [name, labelOf(name)]))
  return { rows, table: contenderTable(work, labels, { ...columns, ...lastColumns }) }
}
