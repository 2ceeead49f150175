import { readdirSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import MiniSearch from 'minisearch'

/** What the site's search box uses. */
export const searchOptions = { fuzzy: 0.2, prefix: true, boost: { title: 4, text: 2, titles: 1 } }

/** Words that people search for, each with the section that must come first. */
const SECTIONS = {
  'pagination': '/docs/lists.html#pagination',
  'paging backwards': '/docs/lists.html#paging-backwards',
  'optimistic update': '/docs/writes.html#optimistic-updates',
  'real-time': '/docs/recipes/live-data.html#real-time-updates-from-a-socket',
  'logout': '/docs/recipes/user-change.html#a-logout-with-no-burst-of-requests',
  'SSR leak': '/docs/ssr.html#ssr-leaks-between-requests',
}

/** Throws if the built site's search puts another section first for one of those words. */
export async function checkSearch(outDir: string) {
  const chunks = `${outDir}/assets/chunks`
  const file = readdirSync(chunks).find(name => name.startsWith('@localSearchIndex'))
  const { default: json } = await import(pathToFileURL(`${chunks}/${file}`).href)
  const index = MiniSearch.loadJSON(json, { fields: ['title', 'titles', 'text'], searchOptions })
  const faults = Object.entries(SECTIONS).flatMap(([words, section]) => {
    const found = index.search(words)[0]?.id
    return found === section ? [] : [`A search for "${words}" finds ${found} first, and not ${section}.`]
  })
  if (faults.length) throw new Error(faults.join('\n'))
}
