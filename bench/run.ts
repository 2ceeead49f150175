// `npm run bench`: prints the figures of docs/performance.md.
//   --write          also puts them, and the chart, in the docs
//   --node <path>    also measures the page with no store on that Node
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { run } from '../test/support/processes.ts'
import { drawChart } from './chart.ts'
import { ratio } from './interleave.ts'
import { measureOperation, measureScaling, writeBrowserBundle } from './measure-operations.ts'
import { buildApps, measureOperationInRequest, measurePage } from './measure-server.ts'
import { ratioTable, targetTable, writeDocs } from './report.ts'
import type { Row } from './report.ts'
import { measureSizes } from './size.ts'

const { values: flags } = parseArgs({ options: { write: { type: 'boolean' }, node: { type: 'string', multiple: true, default: [] } } })

const labels = {
  'plain': 'Plain computeds',
  'pinia': 'A Pinia store for each id',
  'vue-cache-store': 'vue-cache-store in a Pinia store',
  'ours': 'nuxt-cache-store, get(id)',
  'ours-view': 'nuxt-cache-store, get(() => id)',
  'floor': 'Floor: values worked out beforehand',
}

async function page(query: string) {
  console.error(`Page: ${query}`)
  const samples = await measurePage({ contenders: Object.keys(labels), path: name => `/people?contender=${name}&${query}`, rounds: 11, ms: 800 })
  return { samples, shares: Object.fromEntries(Object.entries(labels).map(([name, label]) => [label, ratio(samples, name, 'plain')])) }
}

/** Two processes of one build can differ by 5%, so each side is the sum of several. */
async function pageWithNoStore(node: string) {
  const copies = (side: string) => [1, 2, 3, 4].map(copy => side + copy)
  const samples = await measurePage({ contenders: [...copies('ours'), ...copies('without')], path: () => '/plain', rounds: 24, ms: 250, node })
  const sum = (side: string) => samples[`${side}1`]!.map((_, round) => copies(side).reduce((total, copy) => total + samples[copy]![round]!, 0))
  return { ours: sum('ours'), without: sum('without') }
}

async function pageRows() {
  const cheap = await page('times=10')
  const costly = await page('times=10&costly=true&writes=true')
  const once = await page('times=1')
  const rows: Row[] = [
    { work: 'Cheap page ÷ plain computeds', value: ratio(cheap.samples, 'ours', 'plain'), target: 0.6 },
    { work: 'Costly page ÷ plain computeds', value: ratio(costly.samples, 'ours', 'plain'), target: 0.15 },
    { work: 'Costly page ÷ the best peer', value: Math.max(...['plain', 'pinia', 'vue-cache-store'].map(peer => ratio(costly.samples, 'ours', peer))), target: 0.25 },
  ]
  for (const node of [process.execPath, ...flags.node]) {
    console.error(`Page with no store: ${node}`)
    const version = Number.parseInt((await run(node, ['--version'])).slice(1))
    const samples = await pageWithNoStore(node)
    rows.push({ work: `Page with no store ÷ the app without the module, Node ${version}`, value: ratio(samples, 'ours', 'without'), target: version >= 24 ? 1.03 : undefined })
  }
  return { rows, pages: { 'Cheap, shown 10 times': cheap.shares, 'Costly with writes, shown 10 times': costly.shares, 'Cheap, shown once': once.shares } }
}

async function operationRows(): Promise<Row[]> {
  console.error('Operations')
  const create = await measureOperation('create', 9)
  const createOnServer = await measureOperationInRequest('create', 21)
  const get = await measureOperationInRequest('get', 21)
  const getRefs = await measureOperation('getRefs', 3)
  const memory = await measureOperation('memory', 3)
  const scaling = await measureScaling(5)
  return [
    { work: 'Create ÷ vue-cache-store', value: ratio(create, 'ours', 'vue-cache-store'), target: 1.25 },
    { work: 'Create ÷ Pinia', value: ratio(create, 'ours', 'pinia'), target: 1 / 6 },
    { work: 'Create in a request ÷ vue-cache-store', value: ratio(createOnServer, 'ours', 'vue-cache-store'), target: 1.25 },
    { work: 'Create in a request ÷ Pinia', value: ratio(createOnServer, 'ours', 'pinia'), target: 1 / 6 },
    { work: '`get` and read in a request ÷ vue-cache-store', value: ratio(get, 'ours', 'vue-cache-store'), target: 1.25 },
    { work: '`get` and read in a request ÷ Pinia', value: ratio(get, 'ours', 'pinia'), target: 1 / 4 },
    { work: '`getRefs` ÷ vue-cache-store', value: ratio(getRefs, 'ours', 'vue-cache-store'), target: 1 / 5 },
    { work: 'Memory for each entry ÷ vue-cache-store', value: ratio(memory, 'ours', 'vue-cache-store'), target: 1.35 },
    { work: 'Build all: 20,000 records ÷ 2,000', value: ratio(scaling('build'), '20000', '2000'), target: 15 },
    { work: 'Delete one: 20,000 records ÷ 2,000', value: ratio(scaling('remove'), '20000', '2000'), target: 15 },
    // "The same", within the noise of a run.
    { work: 'Edit one: 20,000 records ÷ 2,000', value: ratio(scaling('edit'), '20000', '2000'), target: 1.2 },
  ]
}

await buildApps()
await writeBrowserBundle()
const { rows, pages } = await pageRows()
rows.push(...await operationRows())
for (const { name, bytes, limit } of await measureSizes()) rows.push({ work: `Gzipped: ${name}`, value: bytes, unit: 'B', target: limit })

const figures = [
  `Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0]!.model.trim()}. Lower is better.`,
  ratioTable('CPU for each request', pages),
  targetTable(rows),
].join('\n\n')
console.log(figures)
if (flags.write) await writeDocs(figures, drawChart('Server CPU for each request, as a share of plain computeds', pages, 'nuxt-cache-store'))
