import type { Browser, Frame, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { launchBrowser } from '../../support/browser.ts'
import { openTab } from '../../support/nuxt-devtools.ts'
import type { DevtoolsMajor } from '../../support/nuxt-devtools.ts'

/** The tab in Nuxt DevTools, over test/fixtures/devtools. The tests share one page, as DevTools is slow to open. */
export function devtoolsTabTests(url: () => string, major: DevtoolsMajor) {
  describe(`the tab in Nuxt DevTools ${major}`, () => {
    let browser: Browser
    let page: Page
    let tab: Frame
    let problems: string[]
    beforeAll(async () => {
      browser = await launchBrowser()
      ;({ page, tab, problems } = await openTab(browser, url(), major))
    })
    afterEach(() => expect(problems.splice(0)).toEqual([]))
    afterAll(() => browser?.close())

    const soon = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 20_000 })
    const show = (store: string) => tab.locator('nav').getByText(store, { exact: true }).click()
    const row = (table: string, text: string) => tab.getByRole('table', { name: table }).getByRole('row').filter({ hasText: text })
    const cells = (table: string, text: string) =>
      soon(async () =>
        (await row(table, text).getByRole('cell').allInnerTexts()).map(cell => cell.replace(/\s+/g, ' ').trim()),
      )
    const press = (id: string, name: string) => row('Entries', id).getByRole('button', { name }).click()
    // DevTools may cover the app's buttons.
    const clickInApp = (selector: string) => page.locator(selector).dispatchEvent('click')
    const bytes = expect.stringMatching(/^\d+ B$/)

    it('lists the stores with their kind, ids, use count and bytes in the payload', async () => {
      await show('Overview')
      await cells('Stores', 'useDraft').toEqual(['useDraft', 'family', '1', '1', bytes])
    })

    it('shows the batch that the server sent for the page', async () => {
      await show('people')
      await cells('Timeline', 'server').toEqual(['server', 'batch of 2', 'read', 'done', '"ada", "bob"', expect.stringMatching(/^\d+ ms$/)])
    })

    it('names the components that use a store', async () => {
      await show('people')
      await soon(() => tab.locator('dl').textContent()).toContain('<PersonCard> × 2')
    })

    it('shows an entry\'s phase, why it is kept, its load and its bytes', async () => {
      await show('people')
      await cells('Entries', '"ada"').toEqual([
        '"ada"',
        'live server',
        'held by <PersonCard> read by a live effect',
        'data success',
        '–',
        bytes,
        'Invalidate Remove',
      ])
    })

    it('shows an unread id\'s state, and leaves it unread', async () => {
      await show('counter')
      await press('"unread"', '"unread"')
      await soon(() => tab.locator('aside').textContent()).toContain('count: 6')
      await cells('Entries', '"unread"').toContain('dormant server')
    })

    it('follows the app by itself, to a failed load and its batch', async () => {
      await show('people')
      await clickInApp('#miss')
      await cells('Entries', '"nobody"').toContainEqual(expect.stringMatching(/^data error .*"nobody"/))
      await cells('Timeline', '"nobody"').toContain('"nobody" Not in the answer: "nobody"')
    })

    it('shows the app\'s markup as text', async () => {
      await show('people')
      await clickInApp('#put')
      await cells('Entries', '<b>put</b>').toContain('dormant setData')
      await press('"ada"', '"ada"')
      await soon(() => tab.locator('aside').textContent()).toContain('<img id=')
      expect(await tab.locator('#injected').count()).toBe(0)
    })

    it('keeps each row to one line while an entry is open', async () => {
      await show('people')
      await press('"nobody"', '"nobody"')
      await soon(() => tab.locator('aside dl').textContent()).toContain('Kept')
      const heights = await tab.locator('main tbody tr').evaluateAll(rows => rows.map(row => row.getBoundingClientRect().height))
      expect(heights.length).toBeGreaterThan(4)
      expect(Math.max(...heights)).toBeLessThan(36)
    })

    it('invalidates one entry, which the page loads again', async () => {
      const [ada, bob] = await page.locator('#ada, #bob').allInnerTexts()
      await show('people')
      await press('"bob"', 'Invalidate')
      await soon(() => page.textContent('#bob')).not.toBe(bob)
      expect(await page.textContent('#ada')).toBe(ada)
      await cells('Timeline', 'invalidated').toEqual(expect.arrayContaining(['browser', 'batch of 1', 'done', '"bob"']))
      await cells('Entries', '"bob"').toContainEqual(expect.stringMatching(/^\d+ s$/))
    })

    it('removes an entry, which the page builds anew', async () => {
      await clickInApp('#double')
      await soon(() => page.textContent('#double')).toBe('12')
      await show('counter')
      await press('"shown"', 'Remove')
      await soon(() => page.textContent('#double')).toBe('10')
    })
  })
}
