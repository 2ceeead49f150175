import type { Page } from 'playwright-core'
import { beforeAll, expect, it } from 'vitest'
import { eventually, field, issueAt, pages } from './support/app.ts'
import type { Playground } from './support/app.ts'

const phone = { width: 360, height: 740 }
const desktop = { width: 1280, height: 800 }

/** The text of each box whose content is wider than the box. */
function overflowing(page: Page) {
  return page.locator('html, aside, header, .card, [data-issue]').evaluateAll(boxes => boxes
    .filter(box => box.scrollWidth > box.clientWidth)
    .map(box => `${box.tagName}: ${box.textContent!.slice(0, 40)}`))
}

export function layoutTests({ api, visit }: Playground) {
  beforeAll(async () => {
    for (const id of [1, 2, 3, 4]) {
      expect((await api(`people/${id}`, 'PATCH', { name: 'W'.repeat(40) })).status).toBe(200)
    }
  })

  it.each(pages)('fits 40-character names into %s, on a desktop and on a phone', async (path) => {
    const { page } = await visit(path, 2)
    await page.setViewportSize(desktop)
    expect(await overflowing(page)).toEqual([])
    await page.setViewportSize(phone)
    expect(await overflowing(page)).toEqual([])
  })

  it('starts the page near the top of a phone\'s screen', async () => {
    const { page } = await visit('/')
    await page.setViewportSize(phone)
    expect((await page.locator('main').boundingBox())!.y).toBeLessThan(phone.height / 5)
  })

  it('shows all of a long title on a phone, in the list and on its page', async () => {
    await api('issues/2', 'PATCH', { title: 'A long title '.repeat(9) })
    const isCutOff = (box: Element) => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight
    const { page } = await visit('/issues')
    await page.setViewportSize(phone)
    const link = issueAt(page, 2).getByRole('link')
    expect(await link.evaluate(isCutOff)).toBe(false)
    await link.click()
    expect(await field(page, 'Title').evaluate(isCutOff)).toBe(false)
  })

  it('fills a window 2,400 px tall with rows', async () => {
    const { page } = await visit('/issues')
    await page.setViewportSize({ width: 1280, height: 2400 })
    await eventually(async () => (await page.locator('[data-issue] a').last().boundingBox())!.y).toBeGreaterThan(2400)
  })
}
