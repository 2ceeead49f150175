// Two users, each with a tab of their own, and the real event stream between them.
import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import type { SearchPage } from '../../../playground/shared/types/board.ts'
import { boardStatuses } from '../../../playground/shared/utils/board.ts'
import { column, commentBox, enter, eventually, field, issueAt, press, shownIds } from './support/app.ts'
import type { Playground } from './support/app.ts'

const boardOf = (page: Page) => Promise.all(boardStatuses.map(status => shownIds(column(page, status))))

const setVisibility = (page: Page, value: DocumentVisibilityState) => page.evaluate((value) => {
  Object.defineProperty(document, 'visibilityState', { value, configurable: true })
  document.dispatchEvent(new Event('visibilitychange'))
}, value)

export function twoTabTests({ api, read, visit, visitUnconnected, savedColumn, savedIssue }: Playground) {
  const savedBoard = () => Promise.all(boardStatuses.map(savedColumn))
  let probes = 0

  /** Resolves once each page has heard all that has happened so far. */
  async function heardBy(...pages: Page[]) {
    const name = `Probe ${++probes}`
    await api('people/8', 'PATCH', { name })
    for (const page of pages) await field(page, `Name of ${name}`).waitFor()
  }

  async function visitBoth(path: string, otherPath = path) {
    const tabs = [await visit(path, 1), await visit(otherPath, 2)] as const
    await heardBy(...tabs.map(({ page }) => page))
    for (const { network } of tabs) {
      await network.settled()
      network.calls.length = 0
    }
    return tabs
  }

  it('shows each tab the other\'s moves and new cards, and loads no column again', async () => {
    const [[first], [second]] = [await savedColumn('todo'), await savedColumn('done')]
    const [one, two] = await visitBoth('/')
    await field(one.page, `Move LAN-${first}`).press('ArrowRight')
    await field(two.page, `Move LAN-${second}`).press('ArrowLeft')
    await enter(two.page, 'New issue', 'From the second tab')
    await one.text('[data-status=todo] [data-issue="361"] strong').toBe('From the second tab')
    await one.text('nav [href="/issues"] span').toBe('361')
    const saved = await savedBoard()
    expect([saved[1]![0], saved[2]![0]]).toEqual([first, second])
    for (const { page, network } of [one, two]) {
      await eventually(() => boardOf(page)).toEqual(saved)
      expect(network.calls).not.toContain('GET /api/board')
    }
  })

  it('ends with the later of two moves of one card, though the earlier one\'s answer comes last', async () => {
    const [id] = await savedColumn('doing')
    const [one, two] = await visitBoth('/')
    const slow = await one.network.holdAnswer(`PATCH /api/issues/${id}`)
    await field(one.page, `Move LAN-${id}`).press('ArrowRight')
    await column(two.page, 'review').locator(`[data-issue="${id}"]`).waitFor()
    await field(two.page, `Move LAN-${id}`).press('ArrowRight')
    await eventually(() => savedColumn('done')).toContain(id)
    await heardBy(one.page)
    await slow.release()
    for (const { page } of [one, two]) await eventually(() => boardOf(page)).toEqual(await savedBoard())
  })

  it('keeps both edits of one issue when they cross', async () => {
    const [one, two] = await visitBoth('/issues/100')
    const slow = await one.network.holdRequest('PATCH /api/issues/100')
    await enter(one.page, 'Title', 'By the first')
    await field(two.page, 'Status').selectOption('review')
    const fieldsOf = (page: Page) => Promise.all(['Title', 'Status'].map(label => field(page, label).inputValue()))
    await eventually(() => fieldsOf(one.page)).toEqual(['By the first', 'review'])
    await slow.release()
    for (const { page } of [one, two]) await eventually(() => fieldsOf(page)).toEqual(['By the first', 'review'])
    expect(await savedIssue(100)).toMatchObject({ title: 'By the first', status: 'review' })
  })

  it('shows a new card once when its echo comes before its answer', async () => {
    const [one, two] = await visitBoth('/')
    const cards = (page: Page) => page.locator('[data-card]', { hasText: 'Echoed' }).count()
    const post = await one.network.holdAnswer('POST /api/issues')
    await enter(one.page, 'New issue', 'Echoed')
    await post.arrived
    await heardBy(one.page, two.page)
    expect([await cards(one.page), await cards(two.page)]).toEqual([1, 1])
    await post.release()
    expect(await boardOf(one.page)).toEqual(await savedBoard())
  })

  it('shows a comment once in both tabs when its echo comes before its answer', async () => {
    const [one, two] = await visitBoth('/issues/5')
    const copies = () => Promise.all([one, two].map(({ page }) => page.locator('.comment', { hasText: 'Heard twice' }).count()))
    const post = await one.network.holdAnswer('POST /api/issues/5/comments')
    await commentBox(one.page).fill('Heard twice')
    await press(one.page, 'Comment')
    await post.arrived
    await heardBy(one.page, two.page)
    expect(await copies()).toEqual([1, 1])
    await post.release()
    expect(await copies()).toEqual([1, 1])
    expect(await one.page.locator('.comment:last-of-type').textContent()).not.toMatch(/Saving…|only you/)
  })

  it('follows the other tab\'s bulk edit and its Undo, in the rows and the count of a filtered list', async () => {
    const [one, two] = await visitBoth('/issues?status=backlog')
    const { items, total } = await read<SearchPage>('search?status=backlog')
    for (const { id } of items.slice(0, 3)) await field(one.page, `Select LAN-${id}`).check()
    await field(one.page, 'Set status').selectOption('done')
    await two.text('.found').toBe(`${total - 3} found`)
    expect((await shownIds(two.page))[0]).toBe(items[3]!.id)
    await press(one.page, 'Undo')
    for (const { page, text } of [one, two]) {
      await text('.found').toBe(`${total} found`)
      await eventually(async () => (await shownIds(page)).slice(0, 40)).toEqual(items.map(issue => issue.id))
    }
  })

  it('counts the other tab\'s changes of rows that it has not loaded', async () => {
    const [list, other] = await visitBoth('/issues?status=backlog', '/issues/300')
    const { total } = await read<SearchPage>('search?status=backlog')
    await field(other.page, 'Status').selectOption('done')
    await list.text('.found').toBe(`${total - 1} found`)
    await field(other.page, 'Status').selectOption('backlog')
    await list.text('.found').toBe(`${total} found`)
    await press(other.page, 'Delete issue')
    await list.text('.found').toBe(`${total - 1} found`)
  })

  it('keeps a draft in sight when the other tab deletes its issue, and goes on with it after Undo', async () => {
    const [one, two] = await visitBoth('/issues/6')
    await commentBox(one.page).fill('Half a thought')
    await press(two.page, 'Delete issue')
    await one.text('h1').toBe('Not found')
    await one.text('.draft p').toBe('Half a thought')
    await press(two.page, 'Undo')
    await eventually(() => commentBox(one.page).inputValue()).toBe('Half a thought')
  })

  it('catches up with what happened before its stream connected', async () => {
    const { page, text, connect } = await visitUnconnected('/')
    await api('issues/7', 'PATCH', { title: 'Missed' })
    connect()
    await text('[data-issue="7"] strong').toBe('Missed')
    expect(await boardOf(page)).toEqual(await savedBoard())
  })

  it('gives up its stream while it is hidden, and catches up on its return', async () => {
    const [one, two] = await visitBoth('/')
    await setVisibility(one.page, 'hidden')
    await api('issues/8', 'PATCH', { deleted: true })
    await issueAt(two.page, 8).waitFor({ state: 'detached' })
    expect(await issueAt(one.page, 8).count()).toBe(1)
    await setVisibility(one.page, 'visible')
    await issueAt(one.page, 8).waitFor({ state: 'detached' })
  })

  it('connects again after an error status', async () => {
    const { page, network } = await visit('/')
    network.allowFailedCalls()
    await page.route('**/news', route => route.fulfill({ status: 503 }), { times: 1 })
    await Promise.all([page.waitForResponse('**/news'), page.reload()])
    await heardBy(page)
    expect(await boardOf(page)).toEqual(await savedBoard())
  })
}
