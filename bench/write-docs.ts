import { readFile, writeFile } from 'node:fs/promises'
import { projectRoot } from '../test/support/processes.ts'
import { drawChart } from './chart.ts'
import { formatFigure, formatMeasured, table } from './report.ts'
import type { Row } from './report.ts'
import { labels } from './section.ts'
import type { Result } from './section.ts'

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->`, for each name. */
async function replaceBlocks(file: string, blocks: Record<string, string>) {
  const path = `${projectRoot}/${file}`
  let page = await readFile(path, 'utf8')
  for (const [name, text] of Object.entries(blocks)) {
    const markers = new RegExp(`(<!-- ${name} -->\n).*(<!-- /${name} -->)`, 's')
    if (!markers.test(page)) throw new Error(`${file} has no <!-- ${name} --> block`)
    page = page.replace(markers, (_all, start, end) => `${start}${text}\n${end}`)
  }
  await writeFile(path, page)
}

const figureTable = (rows: Row[]) => table(['Work', 'Measured'], rows.map(row => [row.work, formatMeasured(row)]))

type Page = NonNullable<Result['page']>

function pageTable(pages: Page[]) {
  const shown = [labels.ours, labels['vue-cache-store'], labels.pinia]
  const rows = pages.map(({ title, shares }) => [title, ...shown.map(label => formatFigure(shares[label]!))])
  return table(['Server CPU for 200 records ÷ plain computeds', ...shown], rows)
}

function pageChart(pages: Page[]) {
  const barsOf = ({ shares }: Page) => Object.entries(shares).map(([label, share]) => [label, share.value])
  const groups = Object.fromEntries(pages.map(page => [page.title, Object.fromEntries(barsOf(page))]))
  return drawChart('Server CPU for each request, as a share of plain computeds', groups, labels.ours)
}

/** Puts one run in docs/performance.md, docs/benchmarks.md, their chart and the README. */
export async function writeDocs(results: Result[], legend: string) {
  const pages = results.flatMap(result => result.page ?? [])
  const rows = results.flatMap(result => result.rows)
  const overviews = results.flatMap(result => result.overview ?? [])

  await replaceBlocks('docs/performance.md', {
    legend,
    pages: pageTable(pages),
    ...Object.fromEntries(overviews.map(overview => [overview.block, overview.table])),
  })
  await replaceBlocks('docs/benchmarks.md', {
    figures: [legend, figureTable(rows), ...results.flatMap(result => result.tables)].join('\n\n'),
  })
  await replaceBlocks('README.md', {
    figures: [legend, pageTable(pages), figureTable(rows.filter(row => row.headline))].join('\n\n'),
  })
  await writeFile(`${projectRoot}/docs/images/performance.svg`, pageChart(pages))
}
