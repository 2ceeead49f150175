import { expect, it } from 'vitest'
import { enter, entriesOf, eventually, goTo, goToIssue, issueAt, pages, press, scrollToEnd } from './support/app.ts'
import type { Playground } from './support/app.ts'

export function cacheTests({ url, api, visit, visitUnconnected }: Playground) {
  it.each(pages)('hydrates %s with no warning, no API call and no outside request', async (path) => {
    const { requests, text, network } = await visit(path)
    await text(entriesOf('people')).toBe('8')
    await network.settled()
    expect(requests.filter(request => request.includes('/api/'))).toEqual([])
    expect(requests.filter(request => !request.startsWith(url('/')))).toEqual([])
  })

  it('gets each column of the board, with its cards, in one request', async () => {
    const { page, network } = await visit('/issues/100')
    await goTo(page, 'Board')
    expect(await page.locator('[data-issue]').count()).toBe(32)
    expect(network.calls).toEqual(Array.from({ length: 4 }, () => 'GET /api/board'))
  })

  it('asks for the issues of all notes in one batch', async () => {
    const { page, network } = await visit('/issues/100', 2)
    await goTo(page, 'My notes')
    await eventually(() => page.locator('[data-issue]').count()).toBeGreaterThan(1)
    expect(network.calls).toEqual(['GET /api/notes', 'GET /api/issues'])
  })

  it('gets the first page of the list, with its rows, in one request', async () => {
    const { page, network } = await visit('/issues/100')
    await goTo(page, 'All issues')
    await eventually(() => page.locator('[data-issue] a').count()).toBe(40)
    expect(network.calls).toEqual(['GET /api/search'])
  })

  it('opens a card with one request for its comments, and none the second time', async () => {
    const { page, network } = await visit('/')
    for (const id of [6, 5, 6]) {
      await goToIssue(page, id)
      await page.locator('.comment').first().waitFor()
    }
    expect(network.calls).toEqual(['GET /api/issues/6/comments', 'GET /api/issues/5/comments'])
  })

  it('shows a new name in every place after one evaluation', async () => {
    const { page, text } = await visit('/')
    const chips = page.locator('[data-person="2"]')
    const places = await chips.count()
    expect(places).toBeGreaterThan(2)
    await text('[data-store=people] .evaluations').toBe('8')

    await enter(page, 'Name of Cobalt Heron', 'Violet Stoat')
    await eventually(() => chips.allTextContents()).toEqual(Array.from({ length: places }, () => 'VSViolet Stoat'))
    expect(await page.locator('#__nuxt').textContent()).not.toContain('Cobalt Heron')
    await text('[data-store=people] .evaluations').toBe('9')
    await text('[data-store=issues] .evaluations').toBe('32')
  })

  it('shows what others changed and deleted after Refetch', async () => {
    const { page, text, network } = await visitUnconnected('/')
    await api('issues/10', 'PATCH', { title: 'Changed elsewhere' })
    await api('issues/11', 'PATCH', { deleted: true })
    await press(page, 'Refetch')
    await text('[data-issue="10"] strong').toBe('Changed elsewhere')
    await network.settled()
    expect(await issueAt(page, 11).count()).toBe(0)
    expect(await page.getByRole('alert').count()).toBe(0)
  })

  it('shows someone else\'s comment after Refetch, as text', async () => {
    const { page, text } = await visitUnconnected('/issues/12')
    await api('issues/12/comments?userId=3', 'POST', { id: 'bold', text: 'Use <b>bold</b> here' }, 3)
    await press(page, 'Refetch')
    await text('.comment:last-of-type p').toBe('Use <b>bold</b> here')
  })

  it('loads the board again on a return to the tab, once it is a minute old', async () => {
    const { page, text, network } = await visitUnconnected('/')
    await api('issues/13', 'PATCH', { title: 'Changed meanwhile' })
    const returnToTab = () => page.evaluate(() => window.dispatchEvent(new Event('focus')))
    await returnToTab()
    await network.settled()
    expect(network.calls).toEqual([])

    await page.clock.setFixedTime(Date.now() + 61_000)
    await returnToTab()
    await text('[data-issue="13"] strong').toBe('Changed meanwhile')
    await network.settled()
    expect(network.calls.filter(call => /board|issues/.test(call))).toEqual(Array.from({ length: 4 }, () => 'GET /api/board'))
  })

  it('loads a page at each end of the list, and keeps 100 issues once the list is freed', async () => {
    const { page, text, network } = await visit('/notes')
    await page.clock.install()
    await goTo(page, 'All issues')
    for (const rows of [80, 120]) {
      await scrollToEnd(page)
      await eventually(() => page.locator('[data-issue]').count()).toBeGreaterThanOrEqual(rows)
      await network.settled()
      expect(await page.locator('[data-issue]').count()).toBe(rows)
    }
    expect(network.calls).toEqual(['GET /api/search', 'GET /api/search', 'GET /api/search'])

    await goTo(page, 'My notes')
    for (const wait of ['01:01', '01:01', '01:01']) await page.clock.fastForward(wait)
    await text(entriesOf('issues')).toBe('100')
  })
}
