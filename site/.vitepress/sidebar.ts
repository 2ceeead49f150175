import { readdirSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url))

const pagesIn = (folder: string) => readdirSync(`${projectRoot}/${folder}`)
  .filter(file => file.endsWith('.md'))
  .map(file => `${folder}/${file}`)

/** A page's link, under its first heading. The sidebar's text is HTML. */
function item(page: string, text?: string) {
  text ??= /^# (.+)$/m.exec(readFileSync(`${projectRoot}/${page}`, 'utf8'))?.[1]?.replaceAll('`', '')
  if (!text) throw new Error(`${page} has no title. Start it with a heading.`)
  return { text, link: `/${page.replace(/\.md$/, '')}` }
}

const docs = (...names: string[]) => names.map(name => item(`docs/${name}.md`))
const byTitle = (folder: string) => pagesIn(folder).map(page => item(page)).sort((a, b) => a.text.localeCompare(b.text))

export const sidebar = [
  { text: 'Start', items: [item('README.md', 'Overview and install'), ...docs('choosing')] },
  { text: 'Shared state', items: docs('getting-started', 'record-stores', 'pinia') },
  { text: 'Data', items: docs('data-stores', 'writes', 'lists', 'freshness') },
  {
    text: 'In depth',
    collapsed: true,
    items: docs('loading', 'lifetimes', 'ssr', 'hydration', 'testing', 'devtools', 'plain-vue'),
  },
  { text: 'Recipes', collapsed: true, items: byTitle('docs/recipes') },
  { text: 'Migration', collapsed: true, items: byTitle('docs/migration') },
  {
    text: 'Reference',
    collapsed: true,
    items: docs('api', 'data-rules', 'errors', 'payload', 'performance', 'benchmarks'),
  },
  {
    text: 'The project',
    collapsed: true,
    items: [item('CHANGELOG.md'), item('CONTRIBUTING.md'), { text: 'Licence', link: '/LICENSE' }],
  },
]

/** Throws if a page other than the home page is missing from the sidebar, as readers would not find it. */
export function checkSidebar(pages: string[]) {
  const listed = new Set(sidebar.flatMap(group => group.items.map(({ link }) => `${link.slice(1)}.md`)))
  const missing = pages.filter(page => page !== 'index.md' && !listed.has(page))
  if (missing.length) throw new Error(`Add ${missing.join(', ')} to site/.vitepress/sidebar.ts.`)
}
