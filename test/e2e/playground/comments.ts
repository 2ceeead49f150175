import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import type { IssueComment } from '../../../playground/shared/types/board.ts'
import { commentBox, eventually, goTo, goToIssue, press, reload, switchUser } from './support/app.ts'
import type { Playground } from './support/app.ts'

const commentWith = (page: Page, text: string) => page.locator('.comment', { hasText: text })

async function post(page: Page, text: string) {
  await commentBox(page).fill(text)
  await press(page, 'Comment')
}

export function commentTests({ api, read, visit, visitUnconnected }: Playground) {
  const savedTexts = async (id: number) => (await read<IssueComment[]>(`issues/${id}/comments`)).map(comment => comment.text)
  const copies = async (id: number, text: string) => (await savedTexts(id)).filter(saved => saved === text).length

  it('shows a comment once, as saving, when its page is opened again during a slow post', async () => {
    const { page, network } = await visit('/issues/7')
    const slowPost = await network.holdRequest('POST /api/issues/7/comments')
    await post(page, 'Only once')
    await goToIssue(page, 7)
    expect(await commentWith(page, 'Only once').textContent()).toContain('Saving…')
    expect(await commentBox(page).inputValue()).toBe('')

    await slowPost.release()
    expect(await commentWith(page, 'Only once').textContent()).not.toMatch(/Saving…|only you/)
  })

  it('keeps each comment that fails in the thread, and its Try again sends that one and not the draft', async () => {
    const before = await savedTexts(9)
    const { page, network } = await visit('/issues/9')
    const mend = await network.cut('POST /api/issues/9/comments')
    for (const text of ['First try', 'Second try']) await post(page, text)
    await eventually(() => page.locator('.comment .failed').count()).toBe(2)
    await commentBox(page).fill('Unfinis')

    mend()
    await commentWith(page, 'Second try').getByRole('button', { name: 'Try again' }).click()
    await eventually(() => savedTexts(9)).toEqual([...before, 'Second try'])
    expect(await commentBox(page).inputValue()).toBe('Unfinis')
    await commentWith(page, 'First try').getByRole('button', { name: 'Discard' }).click()
    await eventually(() => page.locator('.comment p').allTextContents()).toEqual([...before, 'Second try'])
  })

  it('leads back to a comment that failed, long after its page was left', async () => {
    const { page, text, network } = await visit('/')
    await page.clock.install()
    await goToIssue(page, 10)
    const slowPost = await network.holdRequest('POST /api/issues/10/comments')
    await post(page, 'Left behind')
    await goTo(page, 'My notes')
    await slowPost.fail()
    for (const wait of ['01:01', '01:01', '01:01']) await page.clock.fastForward(wait)
    await text('[data-store=threads] .entries').toBe('0')

    await page.getByRole('link', { name: 'A comment was not posted' }).click()
    await text('.comment:last-of-type p').toBe('Left behind')
    await press(page, 'Try again')
    await eventually(() => copies(10, 'Left behind')).toBe(1)
  })

  it('shows a comment as saved when its answer is lost and the thread turns out to have it', async () => {
    const { page, network } = await visitUnconnected('/issues/8')
    const slowPost = await network.holdAnswer('POST /api/issues/8/comments')
    await post(page, 'It did arrive')
    await slowPost.fail()
    await eventually(() => commentWith(page, 'It did arrive').textContent()).not.toMatch(/Saving…|Not saved/)
    expect(await copies(8, 'It did arrive')).toBe(1)
  })

  it('posts a comment once when its answer is lost and it is sent again', async () => {
    const { page, network } = await visitUnconnected('/issues/8')
    const slowPost = await network.holdAnswer('POST /api/issues/8/comments')
    const mend = await network.cut('GET /api/issues/8/comments')
    await post(page, 'Did it arrive?')
    await slowPost.fail()
    expect(await commentWith(page, 'Did it arrive?').textContent()).toContain('Not saved')

    mend()
    await commentWith(page, 'Did it arrive?').getByRole('button', { name: 'Try again' }).click()
    await network.settled()
    await eventually(() => commentWith(page, 'Did it arrive?').textContent()).not.toMatch(/Saving…|Not saved/)
    expect(await copies(8, 'Did it arrive?')).toBe(1)
  })

  it('posts a comment once when the page is reloaded during the post, and again on purpose', async () => {
    const { page, network } = await visit('/issues/11')
    const slowPost = await network.holdAnswer('POST /api/issues/11/comments')
    await post(page, 'Same here')
    await slowPost.arrived
    await api('issues/11/comments?userId=3', 'POST', { id: 'between', text: 'In between' }, 3)
    page.once('dialog', dialog => dialog.accept())
    await reload(page)
    expect(await commentWith(page, 'Same here').count()).toBe(1)
    expect(await commentBox(page).inputValue()).toBe('')

    for (const expected of [2, 3]) {
      await post(page, 'Same here')
      await eventually(() => copies(11, 'Same here')).toBe(expected)
    }
  })

  it('reports no failure for a slow post that ends after a switch of user', async () => {
    const { page, text, network } = await visit('/issues/12')
    const slowPost = await network.holdAnswer('POST /api/issues/12/comments')
    await post(page, 'Before the switch')
    await slowPost.arrived
    await switchUser(page, 2)
    await text('header .avatar').toBe('CH')
    await network.settled()
    await text('.saving').toBe('Saving…')

    await slowPost.release()
    await text('.comment:last-of-type').toBe('AOAmber OtterBefore the switch')
    expect(await page.locator('[role=alert], .not-saved').count()).toBe(0)
  })

  it('shows a comment that failed to its author only', async () => {
    const { page, text, network } = await visit('/issues/13')
    await network.cut('POST /api/issues/13/comments')
    await post(page, 'Not for others yet')
    await page.locator('.failed').waitFor()
    await switchUser(page, 2)
    await text('header .avatar').toBe('CH')
    await network.settled()
    expect(await commentWith(page, 'Not for others yet').count()).toBe(0)

    await switchUser(page, 1)
    await commentWith(page, 'Not for others yet').getByRole('button', { name: 'Try again' }).waitFor()
  })

  it('shows a comment on an issue that was just deleted, until it is discarded', async () => {
    const { page, text, network } = await visitUnconnected('/issues/14')
    network.allowFailedCalls()
    await api('issues/14', 'PATCH', { deleted: true })
    await post(page, 'Too late')
    await text('h1').toBe('Not found')
    await text('.comment p').toBe('Too late')
    await text('.not-saved').toBe('A comment was not posted')
    await press(page, 'Discard')
    await eventually(() => page.locator('.comment, .not-saved').count()).toBe(0)
  })

  it('does not say that the comments did not load when a post fails offline', async () => {
    const before = await savedTexts(15)
    const { page, network } = await visit('/issues/15')
    await network.cut()
    await post(page, 'Offline')
    await page.locator('.comment .failed').waitFor()
    await page.getByText('Newer comments may be missing.').waitFor()
    expect(await page.locator('.comment p').allTextContents()).toEqual([...before, 'Offline'])
    expect(await page.locator('main').textContent()).not.toContain('did not load')
  })

  it('loads a thread with one request on a return to the tab, however many comments it has', async () => {
    const { page, network } = await visit('/issues/16')
    await page.clock.setFixedTime(Date.now() + 61_000)
    await page.evaluate(() => window.dispatchEvent(new Event('focus')))
    await network.settled()
    expect(network.calls.filter(call => call.includes('comments'))).toEqual(['GET /api/issues/16/comments'])
  })
}
