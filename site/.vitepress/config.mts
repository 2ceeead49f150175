// The manual as a site. Its pages are the repository's own Markdown, at the same paths, so their links work in both.
import { slug } from 'github-slugger'
import { defineConfig } from 'vitepress'
import type { Plugin } from 'vitepress'
import llmstxt from 'vitepress-plugin-llms'
import { checkSearch, searchOptions } from './search.ts'
import { checkSidebar, projectRoot, sidebar } from './sidebar.ts'

const title = 'nuxt-cache-store'
const description = 'A Nuxt module for derived objects and data by id, safe in SSR'

/** Vite looks for packages from the pages' folder, the project's root. This keeps it to those of the site. */
const ownPackages: Plugin = {
  name: 'own-packages',
  enforce: 'pre',
  // Each page imports Vue.
  resolveId(id, _importer, options) {
    if (id === 'vue' || id.startsWith('vue/')) return this.resolve(id, `${projectRoot}site/package.json`, options)
  },
  // The dev server would otherwise scan the whole project for packages to bundle ahead.
  configResolved: config => void Object.assign(config.optimizeDeps, { include: [], noDiscovery: true }),
}

export default defineConfig({
  title,
  description,
  srcDir: projectRoot,
  srcExclude: ['!(docs|site)/*/**', '!(docs|site)/*.md', 'site/*/**'],
  rewrites: { 'site/index.md': 'index.md', 'site/licence.md': 'LICENSE.md' },
  // Without an icon, browsers ask for /favicon.ico and log its 404.
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  markdown: {
    // The pages link to headings by the anchors that GitHub gives them.
    anchor: { slugify: heading => slug(heading) },
    config(markdown) {
      // Otherwise Vue would evaluate a {{ }} in inline code.
      const renderCode = markdown.renderer.rules.code_inline!
      markdown.renderer.rules.code_inline = (...args) => renderCode(...args).replace('<code', '<code v-pre')
    },
  },
  themeConfig: {
    nav: [
      { text: 'Shared state', link: '/docs/getting-started' },
      { text: 'Data', link: '/docs/data-stores' },
      { text: 'API', link: '/docs/api' },
    ],
    sidebar,
    outline: [2, 3],
    search: { provider: 'local', options: { miniSearch: { searchOptions } } },
  },
  vite: {
    plugins: [ownPackages, llmstxt({ title, description, injectLLMHint: false })],
  },
  async buildEnd({ pages, rewrites, outDir }) {
    checkSidebar(pages.map(page => rewrites.map[page] ?? page))
    await checkSearch(outDir)
  },
})
