// Times the same changes with each data library, and words the comparison.
import { isOurs } from '../builds.ts'
import { createOutputCheck, interleave, pick } from '../interleave.ts'
import type { Samples } from '../interleave.ts'
import { options } from '../options.ts'
import { contenderTable, countColumn, figureTable, medianColumn } from '../report.ts'
import type { Column, Row } from '../report.ts'
import { best, median, ratio } from '../statistics.ts'
import { labelOf } from './contenders.ts'
import { withScript } from './in-browser.ts'
import type { TimedChange } from './page/timing.ts'

type Timed = Record<string, TimedChange>

const timesOf = (samples: Samples<Timed>, change: string) => pick(samples, timed => timed[change]!.ms)

const bestPeer = (ms: Samples) => best(ms, Object.keys(ms).filter(name => !isOurs(name)))

/** Whether a ratio may rest on the contender: it is this module, or a peer that comes near the best in some change. */
function isInRatio(name: string, samples: Samples<Timed>) {
  if (isOurs(name)) return name === 'ours'
  return Object.keys(samples[name]![0]!).map(change => timesOf(samples, change)).some(ms => median(ms[name]!) < 1.25 * median(ms[bestPeer(ms)]!))
}

/** Runs a script that times changes, in rounds. It throws if the libraries end a change on different texts. */
export function sampleChanges<T extends Timed>(script: string, names: string[], seconds: number) {
  const checkOutput = createOutputCheck()
  return withScript(script, names, async (run) => {
    const samples = await interleave(names, seconds, async (name) => {
      const timed = await run<T>(name)
      for (const [change, { text }] of Object.entries(timed)) checkOutput(change, name, text)
      return timed
    }, isInRatio)
    if (options.profile) {
      for (const name of names.filter(isOurs)) await run(name, { profile: true })
    }
    return samples
  })
}

/** Our time for a change as a share of the fastest peer's, and that peer's label. */
export function againstBestPeer(samples: Samples<Timed>, change: string) {
  const ms = timesOf(samples, change)
  const peer = bestPeer(ms)
  return { share: ratio(ms, 'ours', peer), peer: labelOf(peer) }
}

interface Change {
  /** Its name in the script's result. */
  change: string
  title: string
  heading: string
  /** How many rows have to render. */
  changedRows: number
  /** The most that our share of the best peer's time may be. Default: 1. */
  target?: number
}

export function compareChanges(work: string, samples: Samples<Timed>, changes: Change[], lastColumns: Record<string, Column> = {}) {
  const rows: Row[] = []
  const columns: Record<string, Column> = {}
  for (const { change, title, heading, changedRows, target = 1 } of changes) {
    const renders = pick(samples, timed => timed[change]!.renders)
    const { share, peer } = againstBestPeer(samples, change)
    rows.push(
      { work: `${work}, ${title} ÷ the best peer (${peer})`, measured: share, target },
      { work: `${work}, ${title}: rows that render`, measured: Math.max(...renders.ours!), target: changedRows },
    )
    columns[`${heading}, ms`] = medianColumn(timesOf(samples, change))
    columns[`${heading}, rows rendered`] = countColumn(renders)
  }
  const labels = Object.fromEntries(Object.keys(samples).map(name => [name, labelOf(name)]))
  const times = contenderTable(work, labels, { ...columns, ...lastColumns })
  return { rows, table: `${times}\n\n${figureTable('Time', rows.filter(row => typeof row.measured !== 'number'))}` }
}
