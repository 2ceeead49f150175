import { readFile, rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { useBrowser, waitForHydration } from '../support/browser.ts'
import { serveDev } from '../support/nuxt.ts'
import type { RunningServer } from '../support/processes.ts'
import { copyApp } from '../support/scratch-app.ts'
import type { ScratchApp } from '../support/scratch-app.ts'

const openPage = useBrowser()
let app: ScratchApp
let server: RunningServer

beforeAll(async () => {
  app = await copyApp('test/fixtures/hot')
  server = await serveDev(app.root)
})

afterEach(() => {
  expect(server.log()).not.toMatch(/duplicate|restart/i)
})

afterAll(async () => {
  await server?.stop()
  await app?.remove()
})

const COUNTER = 'app/cache-stores/counter.ts'
const PERSON = 'app/cache-stores/person.ts'
const CART = 'app/cache-stores/cart.ts'

/** What a plain entry, its refs and a view show. */
const threeTimes = (label: string) => [label, label, label].join(', ')
const read = (path: string) => readFile(join(app.root, path), 'utf8')
const html = (path: string) => expect.poll(async () => (await fetch(server.url + path)).text(), { timeout: 30_000 })

// The tests share one server, so each edit writes a version that no earlier one has.
let edits = 1
async function bump(file: string, word: string) {
  const version = `${word}-${++edits}`
  await app.edit(file, new RegExp(`${word}-\\d+`), version)
  return version
}

/**
 * Takes out of a page's problems each 503 that the dev server gave in place of the app, while it was rebuilding.
 * The app signs its own answers, and a rebuild ends: the same URL must be answered again.
 */
async function passOverRebuilds({ problems, failedResponses }: Awaited<ReturnType<typeof openPage>>) {
  for (const response of failedResponses.splice(0)) {
    if (response.status() !== 503 || response.headers()['x-answered-by']) continue
    await expect.poll(async () => (await fetch(response.url())).status, { timeout: 30_000 }).not.toBe(503)
    const index = problems.findIndex(text => text.includes('status of 503'))
    if (index >= 0) problems.splice(index, 1)
  }
}

async function open(url: string) {
  const opened = await openPage(url)
  // These hooks run last to first, so this one comes before the check of the console.
  onTestFinished(() => passOverRebuilds(opened))
  return opened
}

it('does not pass over a 503 of the app', async () => {
  const opened = await open(server.url)
  await opened.page.evaluate(() => fetch('/api/unavailable').then(() => {}))
  await expect.poll(() => opened.problems).toHaveLength(1)
  await passOverRebuilds(opened)
  expect(opened.problems.splice(0)).toEqual([expect.stringContaining('status of 503')])
})

/** Opens the page and changes every kind of state on it once. A reload or a second setup would undo that. */
async function openChanged() {
  const opened = await open(server.url)
  await opened.page.click('button')
  const expectStateKept = () => opened.text('#kept').toBe('component 1, other store 1, Pinia Ada+')
  await expectStateKept()
  return { ...opened, expectStateKept }
}

describe('an edit', () => {
  it('rebuilds a cache store\'s entries for every holder, again and again, and keeps all state', async () => {
    const { text, expectStateKept } = await openChanged()
    for (let round = 0; round < 2; round++) {
      const version = await bump(COUNTER, 'counter')
      await text('#counter').toBe(threeTimes(`${version} 1`))
      await text('#other').toBe(`${version} 1`)
      await html('/').toContain(`${version} 0`)
    }
    await expectStateKept()
  })

  it('stops the old entry\'s watchers, and gives holders the new functions', async () => {
    const { page, text } = await openChanged()
    const log = await page.textContent('#log')
    const source = await read(COUNTER)
    await app.write(COUNTER, source.replace(/counter-\d+/, 'counter-0').replace('+= 1', '+= 10'))
    await text('#counter').toBe(threeTimes('counter-0 1'))
    await page.click('button')
    await text('#counter').toBe(threeTimes('counter-0 11'))
    await text('#log').toBe(`${log},counter-0 saw a`)
    await app.write(COUNTER, source)
    await html('/').not.toContain('counter-0')
  })

  it('rebuilds a record store\'s entries, which go on following their records', async () => {
    const { page, text, expectStateKept } = await openChanged()
    const version = await bump(PERSON, 'person')
    await text('#person').toBe(threeTimes(`${version} Ada+!`))
    await expectStateKept()
    await page.click('button')
    await text('#person').toBe(threeTimes(`${version} Ada++!`))
    await text('#record').toBe('Ada++')
    await html('/').toContain(`${version} Ada!`)
  })

  it.each(['cart', 'tab'])('updates the family "%s" and keeps its Pinia state', async (family) => {
    const { page, text, expectStateKept } = await openChanged()
    const version = await bump(CART, family)
    await text(`#${family}`).toBe(threeTimes(`${version} 1`))
    await expectStateKept()
    await page.click('button')
    await text(`#${family}`).toBe(threeTimes(`${version} 2`))
    await html('/').toContain(`${version} 0`)
  })

  it('loads an entry\'s data again, and shows the old data meanwhile', async () => {
    const { text, expectStateKept } = await openChanged()
    await app.edit('app/cache-stores/remote.ts', '({ text: \'remote-1\' })', 'new Promise(resolve => setTimeout(resolve, 50, { text: \'remote-2\' }))')
    await text('#remote').toBe('remote-2')
    await expectStateKept()
  })

  it('gives a data store its new creator and its new loader', async () => {
    const { text, expectStateKept } = await openChanged()
    const creator = await bump('app/cache-stores/account.ts', 'creator')
    await text('#account').toBe(`${creator} loader-1`)
    const loader = await bump('app/cache-stores/account.ts', 'loader')
    await text('#account').toBe(`${creator} ${loader}`)
    await expectStateKept()
  })

  it('reaches the entries when it is in a helper that a definition imports', async () => {
    const { text, expectStateKept } = await openChanged()
    await app.edit('app/helpers/shout.ts', '!', '?')
    await text('#person').toMatch(/^(?:person-\d+ Ada\+\?(?:, |$)){3}$/)
    await expectStateKept()
    await html('/').toContain('Ada?')
  })

  it('keeps the page when it adds a definition to a file', async () => {
    const { text, expectStateKept } = await openChanged()
    await app.edit(COUNTER, /$/, 'export const useExtra = defineCacheStore(() => ({}))\n')
    await expect.poll(() => read('.nuxt/imports.d.ts'), { timeout: 30_000 }).toContain('useExtra')
    await text('#counter').toBe(threeTimes(`${await bump(COUNTER, 'counter')} 1`))
    await expectStateKept()
  })
})

describe('a broken edit', () => {
  it.each([
    ['a creator', COUNTER, 'counter', '  const version'],
    ['a Pinia setup', CART, 'tab', '  const drinks'],
    ['a module', COUNTER, 'counter', 'export const useCounter'],
  ])('that makes %s throw is reported, leaves the page working, and can be fixed', async (_, file, word, place) => {
    const opened = await openChanged()
    const { page, text, problems, expectStateKept } = opened
    const before = await page.textContent(`#${word}`)
    const mistake = 'if (import.meta.client) throw new Error(\'Oops\');'
    await app.edit(file, place, mistake + place)
    await expect.poll(() => problems.join(), { timeout: 20_000 }).toContain('Oops')
    expect(await page.textContent(`#${word}`)).toBe(before)

    const version = `${word}-${++edits}`
    await app.write(file, (await read(file)).replace(mistake, '').replace(new RegExp(`${word}-\\d+`), version))
    await text(`#${word}`).toBe(threeTimes(`${version} 1`))
    await expectStateKept()
    await passOverRebuilds(opened)
    expect(problems.splice(0).filter(problem => !/Oops|\[vite\] Failed to reload/.test(problem))).toEqual([])
  })
})

describe('an edit that live entries cannot take', () => {
  it.each([
    ['a first limit', COUNTER, 'name: \'counter\'', 'name: \'counter\', max: 5'],
    ['new Pinia ids', CART, 'cart/', 'basket/'],
    ['an entry that was the record itself', PERSON, 'record => record', 'record => ({ name: computed(() => record.name) })'],
    ['another kind of store', PERSON, /defineRecordStore\(indexBy.*/, 'defineCacheStore(() => ({ name: \'Plain\' }))'],
    ['an export that is no longer a definition', 'app/cache-stores/remote.ts', /defineCacheStore.*/, '() => ({ load: () => ({ data: { text: \'plain\' } }) })'],
  ])('reloads the page: %s', async (_, file, from, to) => {
    const { page, text } = await openChanged()
    const told = page.waitForEvent('console', message => message.text().startsWith('[nuxt-cache-store] Reloading the page'))
    await app.edit(file, from, to)
    await told
    await text('#kept').toBe('component 0, other store 0, Pinia Ada')
    await waitForHydration(page)
  })
})

// Only the first folder exists when the server starts.
describe.each(['app/cache-stores', 'cache-stores', 'cache-stores/deep/er'])('a file in %s', (dir) => {
  const source = (label: string) => `export const useAdded = defineCacheStore(() => ({ label: '${label}' }), { name: 'added' })\n`

  it('can be added, renamed, edited and deleted', async () => {
    const { page, text } = await open(`${server.url}/files`)
    async function expectLabel(label: string) {
      await text('#added').toBe(label)
      await html('/files').toContain(`>${label}</p>`)
      await waitForHydration(page)
    }

    await app.write(`${dir}/added.ts`, source('added'))
    await expectLabel('added')

    const requested = page.waitForRequest(/renamed\.ts/)
    await rename(join(app.root, dir, 'added.ts'), join(app.root, dir, 'renamed.ts'))
    await requested
    await expectLabel('added')
    await app.write(`${dir}/renamed.ts`, source('edited'))
    await expectLabel('edited')

    await rm(join(app.root, dir, 'renamed.ts'))
    await expectLabel('none')
  })
})

it('follows an export that is added to a file and taken out again', async () => {
  const { page, text } = await open(`${server.url}/files`)
  const before = await read(CART)
  await app.write(CART, `${before}export const useAdded = defineCacheStore(() => ({ label: 'appended' }))\n`)
  await text('#added').toBe('appended')
  await waitForHydration(page)
  await app.write(CART, before)
  await text('#added').toBe('none')
  await html('/files').toContain('>none</p>')
})

it('does not warn when a named definition moves to another file', async () => {
  const definition = (label: string) => `export const useAdded = defineCacheStore(() => ({ label: '${label}' }), { name: 'moved' })\n`
  await app.write('app/cache-stores/from.ts', definition('before'))
  await html('/files').toContain('>before</p>')
  await app.write('app/cache-stores/from.ts', 'export const leftBehind = 1\n')
  await app.write('app/cache-stores/to.ts', definition('after'))
  await html('/files').toContain('>after</p>')
})
