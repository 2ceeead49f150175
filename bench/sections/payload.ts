// What it costs to send 5,000 loaded records to the browser.
import { PAYLOAD_RECORDS, personOf, range } from '../app/shared/utils/records.ts'
import { pick } from '../interleave.ts'
import { effort } from '../options.ts'
import { contenderTable, countColumn, medianColumn } from '../report.ts'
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

function payloadSection(contender: string, label: string): Section {
  const labels = { [BASE]: 'One `useAsyncData`', [contender]: label }
  const contenders = Object.keys(labels)
  return {
    needs: ['ours', 'peers'],
    async measure() {
      const { samples, pages } = await measurePage({ contenders, path: name => `/payload/${name}`, rounds: effort(5, 3), warmUpMs: 4000 })
      const cpu = pick(samples, sample => sample.cpu)
      const bytes = Object.fromEntries(contenders.map(name => [name, [bytesOf(name, pages[name]!.payload)]]))
      return {
        rows: [
          { work: `${label}, 5,000 records: payload bytes ÷ one \`useAsyncData\``, measured: ratio(bytes, contender, BASE), target: 1.3 },
          { work: `${label}, 5,000 records: server CPU ÷ one \`useAsyncData\``, measured: ratio(cpu, contender, BASE), target: 2 },
        ],
        tables: [contenderTable('5,000 records', labels, { 'Payload, B': countColumn(bytes), 'Server CPU, ms': medianColumn(cpu) })],
      }
    },
  }
}

export const dataStorePayload = payloadSection('ours-data-store', 'A data store')
export const entryDataPayload = payloadSection('ours-entry-data', '`useEntryData`')
