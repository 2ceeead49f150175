import { readFile, writeFile } from 'node:fs/promises'
import { projectRoot } from '../test/support/processes.ts'
import { drawChart } from './chart.ts'
import { formatFigure, formatMeasured, table } from './report.ts'
import { labels } from './section.ts'
import type { Result } from './section.ts'

async function replaceFigures(file: string, figures: string) {
  const path = `${projectRoot}/${file}`
  const markers = /(<!-- figures -->\n).*(<!-- \/figures -->)/s
  const page = await readFile(path, 'utf8')
  if (!markers.test(page)) throw new Error(`${file} has no <!-- figures --> block`)
  await writeFile(path, page.replace(markers, (_all, start, end) => `${start}${figures}\n${end}`))
}

/** Puts one run in docs/performance.md, its chart and the README. */
export async function writeDocs(results: Result[], legend: string, report: string) {
  const pages = results.flatMap(result => result.page ?? [])
  const shown = [labels.ours, labels['vue-cache-store'], labels.pinia]
  const headlines = results.flatMap(result => result.rows).filter(row => row.headline)

  await replaceFigures('docs/performance.md', report)
  await replaceFigures('README.md', [
    legend,
    table(['Server CPU for 200 records ÷ plain computeds', ...shown], pages.map(({ title, shares }) => [title, ...shown.map(label => formatFigure(shares[label]!))])),
    table(['Work', 'Measured'], headlines.map(row => [row.work, formatMeasured(row)])),
  ].join('\n\n'))

  const bars = pages.map(({ title, shares }) => [title, Object.fromEntries(Object.entries(shares).map(([label, share]) => [label, share.value]))])
  await writeFile(`${projectRoot}/docs/images/performance.svg`, drawChart('Server CPU for each request, as a share of plain computeds', Object.fromEntries(bars), labels.ours))
}
