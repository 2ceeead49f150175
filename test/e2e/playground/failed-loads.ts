import { expect, it } from 'vitest'
import { eventually, field, goTo, goToIssue, issueAt, press, scrollToEnd } from './support/app.ts'
import type { Playground } from './support/app.ts'

export function failedLoadTests({ api, visit, visitUnconnected }: Playground) {
  it.each([
    ['My notes', 'GET /api/notes', 'Your notes', '.note'],
    ['Board', 'GET /api/board', 'The board', '[data-issue]'],
    ['All issues', 'GET /api/search', 'The issues', '[data-issue] a'],
  ] as const)('says so on %s when %s fails, and loads on Try again', async (name, call, what, content) => {
    const { page, network } = await visit('/issues/100', 2)
    const mend = await network.cut(call)
    await goTo(page, name)
    const failure = page.getByRole('alert').first()
    expect(await failure.textContent()).toContain(`${what} did not load.`)

    await network.settled()
    mend()
    await failure.getByRole('button', { name: 'Try again' }).click()
    await page.locator(content).first().waitFor()
    await eventually(() => page.getByRole('alert').count()).toBe(0)
  })

  it('says so on each note when the batch of their issues fails, and loads on Try again', async () => {
    const { page, network } = await visit('/issues/100', 2)
    const mend = await network.cut('GET /api/issues')
    await goTo(page, 'My notes')
    const failure = page.getByRole('alert').first()
    expect(await failure.textContent()).toMatch(/LAN-\d+ did not load/)

    mend()
    await failure.getByRole('button', { name: 'Try again' }).click()
    await page.locator('[data-issue]').first().waitFor()
    expect(await page.getByRole('alert').count()).toBe(0)
  })

  it('gives up a column whose request hangs, says so, and shows the others', async () => {
    const { page, text, network } = await visit('/issues/100')
    await page.clock.install()
    const hung = await network.holdRequest('GET /api/board')
    await page.locator('nav').getByRole('link', { name: 'Board' }).click()
    await hung.arrived
    await network.settled()
    await page.clock.fastForward(20_000)
    await text('.failure').toContain('The board did not load.')
    expect(await page.locator('[data-status]:has([data-issue])').count()).toBe(3)
    await press(page, 'Try again')
    await eventually(() => page.locator('[data-issue]').count()).toBe(32)
  })

  it('shows an issue whose comments fail to load, and loads them on Try again', async () => {
    const { page, text, network } = await visit('/')
    const mend = await network.cut('GET /api/issues/2/comments')
    await goToIssue(page, 2)
    await text('.failure').toContain('The comments did not load.')
    expect(await field(page, 'Title').isVisible()).toBe(true)

    mend()
    await press(page, 'Try again')
    await page.locator('.comment').first().waitFor()
    expect(await page.getByRole('alert').count()).toBe(0)
  })

  it('keeps the rows when the next page fails, and loads it on Try again', async () => {
    const { page, text, network } = await visit('/issues')
    const mend = await network.cut('GET /api/search')
    await scrollToEnd(page)
    await text('.failure').toContain('The issues did not load.')
    expect(await page.locator('[data-issue]').count()).toBe(40)

    mend()
    await press(page, 'Try again')
    await eventually(() => page.locator('[data-issue]').count()).toBe(80)
  })

  it('keeps the board on screen when a Refetch fails', async () => {
    const { page, text, network } = await visit('/')
    await network.cut()
    await press(page, 'Refetch')
    await text('.failure').toContain('The board did not load.')
    await network.settled()
    expect(await page.locator('[data-issue]').count()).toBe(32)
  })

  it('says that a card was deleted elsewhere, and opens it on Try again once it is restored', async () => {
    const { page, text, network } = await visitUnconnected('/')
    network.allowFailedCalls()
    await api('issues/3', 'PATCH', { deleted: true })
    await issueAt(page, 3).click()
    await text('.notice').toContain('There is no such issue.')

    await api('issues/3', 'PATCH', { deleted: false })
    await press(page, 'Try again')
    await text('h1').toBe('LAN-3')
  })

  it('gives no count for a filter that fails to load', async () => {
    const { page, text, network } = await visit('/issues')
    await network.cut('GET /api/search')
    await field(page, 'Filter by status').selectOption('done')
    await text('.failure').toContain('The issues did not load.')
    await text('.found').toBe('')
  })
}
