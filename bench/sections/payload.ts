// What it costs to send 5,000 loaded records to the browser.
import { PAYLOAD_RECORDS, personOf, range } from '../app/shared/utils/records.ts'
import { isOurs } from '../builds.ts'
import { pick } from '../interleave.ts'
import { contenderTable, countColumn, medianColumn, ratioColumn } from '../report.ts'
import type { Section } from '../section.ts'
import { measurePage } from '../servers.ts'
import { ratio } from '../statistics.ts'

const BASE = 'use-async-data'

/** Throws unless the payload has every record. The page does not show last names, so only the data can hold them. */
function bytesOf(name: string, payload: string) {
  const sent = new Set(payload.match(/Last\d+/g))
  if (!range(PAYLOAD_RECORDS).every(id => sent.has(personOf(id).last))) throw new Error(`The payload of ${name} lacks records`)
  return Buffer.byteLength(payload)
}

/** `target` is for the share of one `useAsyncData`'s CPU time. */
const ways: Record<string, { label: string, target?: number }> = {
  'ours-list-peek': { label: 'A list store, through `peek`', target: 1.2 },
  'ours-list-entries': { label: 'A list store, with an entry for each', target: 2.2 },
  'ours-data-store': { label: 'A data store, with a `load` for each', target: 2.5 },
  'floor-entries': { label: 'Floor: `useAsyncData`, with a reactive object for each' },
}

export const payload: Section = {
  needs: ['ours', 'peers'],
  async measure() {
    const contenders = [BASE, ...Object.keys(ways)]
    const labels = Object.fromEntries(contenders.map(name => [name, ways[name]?.label ?? 'One `useAsyncData`']))
    const path = (name: string) => `/payload/${name}`
    const { samples, pages } = await measurePage({ contenders, path, seconds: 90, warmUpMs: 2500 })
    const cpu = pick(samples, sample => sample.cpu)
    const bytes = Object.fromEntries(contenders.map(name => [name, [bytesOf(name, pages[name]!.payload)]]))
    const rows = Object.entries(ways).flatMap(([name, { label, target }]) => {
      const work = (figure: string) => `${label}, 5,000 records: ${figure} ÷ one \`useAsyncData\``
      return [
        ...isOurs(name) ? [{ work: work('payload bytes'), measured: ratio(bytes, name, BASE), target: 1.3 }] : [],
        { work: work('server CPU'), measured: ratio(cpu, name, BASE), target },
      ]
    })
    const columns = { 'Server CPU, ms': medianColumn(cpu), '÷ one `useAsyncData`': ratioColumn(cpu, BASE), 'Payload, B': countColumn(bytes) }
    return { rows, table: contenderTable('5,000 records', labels, columns) }
  },
}
