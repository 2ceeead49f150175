import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import { eventually, field, issueAt, reload } from './support/app.ts'
import type { Playground } from './support/app.ts'

const shownIds = (page: Page) => page.locator('[data-issue]').evaluateAll(rows => rows.map(row => Number(row.getAttribute('data-issue'))))

export function listTests({ read, visit }: Playground) {
  it('finds an issue by its key, as it is typed', async () => {
    const { page } = await visit('/issues')
    await field(page, 'Search').pressSequentially('LAN-347')
    await eventually(() => shownIds(page)).toEqual([347])
    expect(await field(page, 'Search').inputValue()).toBe('LAN-347')
  })

  it('keeps the search and the filters in the URL', async () => {
    const query = 'q=checkout&status=backlog&assignee=2'
    const matches = await read<number[]>(`search?${query}`)
    expect(matches).not.toEqual([])
    const { page } = await visit('/issues')
    await field(page, 'Search').fill('checkout')
    await field(page, 'Filter by status').selectOption('backlog')
    await field(page, 'Filter by assignee').selectOption('2')
    await eventually(() => shownIds(page)).toEqual(matches)
    expect(new URL(page.url()).search).toBe(`?${query}`)

    await reload(page)
    expect(await shownIds(page)).toEqual(matches)
    expect(await field(page, 'Search').inputValue()).toBe('checkout')
    expect(await field(page, 'Filter by status').inputValue()).toBe('backlog')
    expect(await field(page, 'Filter by assignee').inputValue()).toBe('2')
  })

  it('shows the last search when an earlier one answers after it', async () => {
    const { page, network } = await visit('/issues')
    const earlier = await network.holdAnswer('GET /api/search')
    await field(page, 'Search').fill('LAN-200')
    await earlier.arrived
    await field(page, 'Search').fill('LAN-300')
    await network.settled()
    await earlier.release()
    expect(await shownIds(page)).toEqual([300])
  })

  it('says when nothing matches', async () => {
    const { text } = await visit('/issues?q=%3Cb%3E%26')
    await text('.notice').toBe('No issue matches.')
  })

  it('returns to the same place on Back', async () => {
    const { page, text } = await visit('/issues')
    await page.evaluate(() => window.scrollTo(0, 200 * 44))
    const link = issueAt(page, 205).getByRole('link')
    const place = await link.boundingBox()
    await link.click()
    await text('h1').toBe('LAN-205')
    await page.goBack()
    await eventually(() => link.boundingBox()).toEqual(place)
  })
}
