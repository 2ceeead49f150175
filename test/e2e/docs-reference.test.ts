// Keeps the reference pages complete, and the links between pages whole.
import { existsSync, readdirSync } from 'node:fs'
import { join, posix } from 'node:path'
import { expect, it } from 'vitest'
import { diagnostics as buildDiagnostics } from '../../src/build/diagnostics'
import * as core from '../../src/runtime'
import { catalogue, wording } from '../../src/runtime/core/diagnostics'
import { PAYLOAD_VERSION } from '../../src/runtime/nuxt/payload-format'
import { markdownPages, readPage } from '../support/examples.ts'
import { projectRoot } from '../support/processes.ts'

const captures = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(match => match[1]!)

const linksOf = (page: string) => captures(readPage(page).replace(/```[\s\S]*?```|`[^`\n]*`/g, ''), /\]\((?!https?:)([^)]+)\)/g)

it('gives every code a section in docs/errors.md, and no other code', () => {
  const files = readdirSync(join(projectRoot, 'src'), { recursive: true, encoding: 'utf8' }).filter(file => file.endsWith('.ts'))
  const source = files.map(file => readPage(`src/${file}`)).join('\n')
  const outsideCatalogue = captures(source, /(?:\[nuxt-cache-store\] |\bcode: ')([a-z]+(?:-[a-z]+)+)/g)
  const codes = new Set([...Object.keys({ ...catalogue, ...wording }), ...Object.keys(buildDiagnostics), ...outsideCatalogue])
  expect(captures(readPage('docs/errors.md'), /^### `(.+)`$/gm).sort()).toEqual([...codes].sort())
})

it('names every export and handle method in docs/api.md, or on the page for vue-cache-store', () => {
  const types = captures(readPage('src/runtime/index.ts'), /^export type \{([^}]+)\}/gm).flatMap(names => names.match(/\w+/g))
  const methods = Object.keys(core.defineDataStore(() => ({}))())
  const named = captures(readPage('docs/api.md') + readPage('docs/migration/vue-cache-store-1.md'), /`(\w+)[`(<]/g)
  expect([...Object.keys(core), ...types, ...methods].filter(name => !named.includes(name))).toEqual([])
})

it('describes the current payload version in docs/payload.md', () => {
  expect(readPage('docs/payload.md')).toContain(`| \`version\` | \`${PAYLOAD_VERSION}\` |`)
})

it('links to every page of the manual from the README', () => {
  expect(markdownPages().filter(page => page !== 'README.md' && !linksOf('README.md').includes(page))).toEqual([])
})

it('takes a newcomer from the README to a list with writes in under 5,000 words, code included', () => {
  const pages = ['README.md', ...['getting-started', 'data-stores', 'writes', 'lists'].map(name => `docs/${name}.md`)]
  expect(pages.map(readPage).join(' ').split(/\s+/).length).toBeLessThan(5000)
})

it('links only to files and headings that exist', () => {
  const anchorsOf = (page: string) => captures(readPage(page), /^#+ (.+)$/gm).map(heading => heading.toLowerCase().replace(/[^\w -]/g, '').replaceAll(' ', '-'))
  const broken = markdownPages().flatMap(page => linksOf(page).filter((link) => {
    const [file, anchor] = link.split('#')
    const target = file ? posix.join(posix.dirname(page), file) : page
    return !existsSync(join(projectRoot, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor))
  }).map(link => `${page}: ${link}`))
  expect(broken).toEqual([])
})
