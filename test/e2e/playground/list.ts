import { expect, it } from 'vitest'
import { enter, eventually, field, goTo, issueAt, press, reload, scrollToEnd, scrollUntil, shownIds } from './support/app.ts'
import type { Playground } from './support/app.ts'

export function listTests({ foundIds, visit }: Playground) {
  it('finds an issue by its key, as it is typed', async () => {
    const { page } = await visit('/issues')
    await field(page, 'Search').pressSequentially('LAN-347')
    await eventually(() => shownIds(page)).toEqual([347])
    expect(await field(page, 'Search').inputValue()).toBe('LAN-347')
  })

  it('keeps every character of a search while the router is behind', async () => {
    const { page, network } = await visit('/issues')
    const letNavigate = await page.evaluateHandle(() => {
      let resume!: () => void
      const resumed = new Promise<void>(resolve => resume = resolve)
      window.useNuxtApp!().$router.beforeEach(() => resumed)
      return resume
    })
    await field(page, 'Search').pressSequentially('dark ')
    // Any render would put the URL's text in the field.
    await press(page, 'Refetch')
    await network.settled()
    await field(page, 'Search').press('End')
    await page.keyboard.type('mode')
    await letNavigate.evaluate(resume => resume())
    expect(await field(page, 'Search').inputValue()).toBe('dark mode')
    await eventually(() => new URL(page.url()).searchParams.get('q')).toBe('dark mode')

    await goTo(page, 'All issues')
    await eventually(() => field(page, 'Search').inputValue()).toBe('')
  })

  it('keeps the board\'s cards while the list scrolls past the limit of 100 issues', async () => {
    const { page, network } = await visit('/')
    // Not by way of the whole list, whose first page would keep the cards.
    await page.evaluate(() => window.useNuxtApp!().$router.push('/issues?status=backlog').then(() => {}))
    await network.settled()
    for (const id of [100, 140, 180]) {
      await page.evaluate(top => window.scrollTo(0, top), (id - 50) * 44)
      await issueAt(page, id).getByRole('link').waitFor()
    }
    await network.holdRequest('GET /api/issues')
    await goTo(page, 'Board')
    expect(await page.locator('a[data-issue]').count()).toBe(32)
  })

  it('keeps the search and the filters in the URL', async () => {
    const query = 'q=checkout&status=backlog&assignee=2'
    const matches = await foundIds(query)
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

  it('shows 200 rows at once on Back from an edit, with the edit and with no request', async () => {
    const { page, text, network } = await visit('/issues')
    await scrollUntil(page, 200)
    await issueAt(page, 170).getByRole('link').click()
    await enter(page, 'Title', 'Edited on the way')
    await network.settled()

    network.calls.length = 0
    await network.holdRequest('GET /api/search')
    await page.goBack()
    await text('[data-issue="170"] a').toBe('Edited on the way')
    expect(network.calls).toEqual([])
  })

  it('returns to the same place on Back', async () => {
    const { page, text } = await visit('/issues')
    await scrollToEnd(page)
    const link = issueAt(page, 60).getByRole('link')
    await link.scrollIntoViewIfNeeded()
    const place = await link.boundingBox()
    await link.click()
    await text('h1').toBe('LAN-60')
    await page.goBack()
    await eventually(() => link.boundingBox()).toEqual(place)
  })
}
