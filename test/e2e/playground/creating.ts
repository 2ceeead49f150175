import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import { column, enter, eventually, field, goTo, press, shownIds } from './support/app.ts'
import type { Playground } from './support/app.ts'

const cardsWith = (page: Page, title: string) => page.locator('[data-card]', { hasText: title })

export function creatingTests({ url, visit, foundIds, savedIssue, savedColumn }: Playground) {
  it('shows a new issue at once, and links to it when it is saved', async () => {
    const { page, text, network } = await visit('/')
    const post = await network.holdRequest('POST /api/issues')
    await enter(page, 'New issue', 'Use <b>less</b> ink')
    const card = cardsWith(page, 'Use <b>less</b> ink')
    expect(await card.textContent()).toContain('Saving…')
    await card.getByRole('link').focus()

    await post.release()
    await text('nav [href="/issues"] span').toBe('361')
    expect((await shownIds(column(page, 'todo')))[0]).toBe(361)
    await page.keyboard.press('Enter')
    await text('h1').toBe('LAN-361')
  })

  it('opens and edits an issue before it is saved, and keeps what is being typed when it gets its id', async () => {
    const { page, text, network } = await visit('/')
    const post = await network.holdRequest('POST /api/issues')
    await enter(page, 'New issue', 'Early')
    await cardsWith(page, 'Early').getByRole('link').click()
    await field(page, 'Status').selectOption('review')
    await field(page, 'Title').fill('Early, and')
    expect(network.calls).toEqual(['POST /api/issues'])

    await post.release()
    await text('h1').toBe('LAN-362')
    await eventually(() => page.url()).toBe(url('/issues/362'))
    await page.keyboard.type(' edited\n')
    await eventually(() => savedIssue(362)).toMatchObject({ title: 'Early, and edited', status: 'review' })
    await page.goBack()
    await text('[data-status=review] [data-issue="362"] strong').toBe('Early, and edited')
  })

  it('creates an issue once when its answer is lost and it is sent again, with the edit that waited', async () => {
    const { page, text, network } = await visit('/')
    const post = await network.holdAnswer('POST /api/issues')
    await enter(page, 'New issue', 'Unrepeatable')
    await field(page, 'Move LAN-…').press('ArrowRight')
    await post.fail()
    await text('.failed span').toBe('Not saved. The server did not answer.')

    await press(page, 'Try again')
    await eventually(() => foundIds('q=unrepeatable&status=doing')).toHaveLength(1)
    await eventually(() => cardsWith(page, 'Unrepeatable').count()).toBe(1)
    expect(await foundIds('q=unrepeatable')).toHaveLength(1)
  })

  it('discards an issue that failed, with its edits', async () => {
    const { page, text, network } = await visit('/')
    await network.cut('POST /api/issues')
    await enter(page, 'New issue', 'Never mind')
    await cardsWith(page, 'Never mind').getByRole('link').click()
    await enter(page, 'Title', 'Never mind at all')
    await press(page, 'Discard')
    await text('h1').toBe('Not found')
    await goTo(page, 'Board')
    expect(await page.locator('main').textContent()).not.toMatch(/Never mind|Not saved|Saving/)
    expect(await page.locator('.toast').count()).toBe(0)
    expect(network.calls.filter(call => !call.startsWith('GET'))).toEqual(['POST /api/issues'])
  })

  it('adds a new issue to a search that it matches, with no reload', async () => {
    const { page, text, network } = await visit('/issues?q=zebra')
    await goTo(page, 'Board')
    await enter(page, 'New issue', 'Paint the zebra')
    await network.settled()
    await page.goBack()
    await text('.found').toBe('1 found')
    await text('[data-issue] a').toBe('Paint the zebra')
    expect(network.calls).not.toContain('GET /api/search')
  })

  it('ends with the server\'s board after adding and moving cards on a slow link', async () => {
    const { page, network } = await visit('/')
    await network.slowDown()
    for (const title of ['Slow one', 'Slow two']) {
      await enter(page, 'New issue', title)
      await cardsWith(page, title).getByRole('button').focus()
      for (const key of ['ArrowRight', 'ArrowDown']) await page.keyboard.press(key)
    }
    const titles = () => column(page, 'doing').locator('strong').allTextContents()
    const atOnce = await titles()
    expect(atOnce.slice(1, 3)).toEqual(['Slow two', 'Slow one'])

    await page.locator('.saving').waitFor({ state: 'detached' })
    expect(await titles()).toEqual(atOnce)
    for (const status of ['todo', 'doing'] as const) expect(await shownIds(column(page, status))).toEqual(await savedColumn(status))
  })
}
