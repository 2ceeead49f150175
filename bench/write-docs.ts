import { readFile, writeFile } from 'node:fs/promises'
import { projectRoot } from '../test/support/processes.ts'
import { drawChart } from './chart.ts'
import { formatFigure, formatMeasured, table } from './report.ts'
import type { Row } from './report.ts'
import { labels } from './section.ts'
import type { Result } from './section.ts'

async function replaceFigures(file: string, figures: string) {
  const path = `${projectRoot}/${file}`
  const markers = /(<!-- figures -->\n).*(<!-- \/figures -->)/s
  const page = await readFile(path, 'utf8')
  if (!markers.test(page)) throw new Error(`${file} has no <!-- figures --> block`)
  await writeFile(path, page.replace(markers, (_all, start, end) => `${start}${figures}\n${end}`))
}

const figureTable = (rows: Row[]) => table(['Work', 'Measured'], rows.map(row => [row.work, formatMeasured(row)]))

/** Puts one run in docs/performance.md, its chart and the README. */
export async function writeDocs(results: Result[], legend: string) {
  const pages = results.flatMap(result => result.page ?? [])
  const shown = [labels.ours, labels['vue-cache-store'], labels.pinia]
  const rows = results.flatMap(result => result.rows)

  await replaceFigures('docs/performance.md', [legend, figureTable(rows), ...results.flatMap(result => result.tables)].join('\n\n'))
  await replaceFigures('README.md', [
    legend,
    table(['Server CPU for 200 records ÷ plain computeds', ...shown], pages.map(({ title, shares }) => [title, ...shown.map(label => formatFigure(shares[label]!))])),
    figureTable(rows.filter(row => row.headline)),
  ].join('\n\n'))

  const bars = pages.map(({ title, shares }) => [title, Object.fromEntries(Object.entries(shares).map(([label, share]) => [label, share.value]))])
  await writeFile(`${projectRoot}/docs/images/performance.svg`, drawChart('Server CPU for each request, as a share of plain computeds', Object.fromEntries(bars), labels.ours))
}
