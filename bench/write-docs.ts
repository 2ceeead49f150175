import { readFile, writeFile } from 'node:fs/promises'
import { projectRoot } from '../test/support/processes.ts'
import { table } from './report.ts'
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

/** Puts one run in docs/performance.md and the README. `results` are by the name of their section. */
export async function writeDocs(results: Record<string, Result>, legend: string) {
  const tables = Object.entries(results).map(([name, result]) => [name, result.table])
  await replaceBlocks('docs/performance.md', { legend, ...Object.fromEntries(tables) })

  const headlines = Object.values(results).flatMap(result => result.headline ?? [])
  const figures = table(['Work', labels.ours, 'Others'], headlines.map(({ work, ours, others }) => [work, ours, others]))
  await replaceBlocks('README.md', { figures: `${legend}\n\n${figures}` })
}
