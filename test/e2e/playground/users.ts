import { expect, it } from 'vitest'
import type { IssueComment, Note } from '../../../playground/shared/types/board.ts'
import {
  commentBox, enter, eventually, field, goTo, goToIssue, issueAt, openSecondTab, press, reload, switchUser,
} from './support/app.ts'
import type { Playground } from './support/app.ts'

export function userTests({ url, read, visit, savedIssue }: Playground) {
  const notesOf = async (user: number) => (await read<Note[]>(`notes?userId=${user}`, user)).map(note => note.text)
  const commentsOn = async (id: number) =>
    (await read<IssueComment[]>(`issues/${id}/comments`)).map(comment => comment.text)

  it('renders private comments for their author only', async () => {
    const { assigneeId } = (await savedIssue(5))!
    const htmlFor = async (user: number) =>
      (await fetch(url('/issues/5'), { headers: { cookie: `user=${user}` } })).text()
    expect(await htmlFor(assigneeId)).toContain('Ask for an early review of #5.</p>')
    expect(await htmlFor(assigneeId % 8 + 1)).not.toContain('Ask for an early review')
  })

  it('shows none of the earlier user\'s notes after a switch, even before the new ones arrive', async () => {
    const [earlier, later] = [await notesOf(2), await notesOf(3)]
    expect(earlier).not.toEqual([])
    expect(later).not.toEqual([])
    const { page, network } = await visit('/notes', 2)
    const shown = () => page.locator('.note').allInnerTexts()
    expect(await shown()).toEqual(earlier)

    const notes = await network.holdRequest('GET /api/notes')
    await switchUser(page, 3)
    await eventually(shown).toEqual([])
    expect(await page.evaluate(() => JSON.stringify(window.useNuxtApp!().payload))).not.toContain(earlier[0])
    await notes.release()
    await eventually(shown).toEqual(later)
  })

  it('drops the earlier user\'s private comments at a switch', async () => {
    const { assigneeId } = (await savedIssue(2))!
    const { page } = await visit('/issues/2', assigneeId)
    expect(await page.locator('.private').count()).toBe(1)
    const comments = await page.locator('.comment').count()
    await switchUser(page, assigneeId % 8 + 1)
    await eventually(() => page.locator('.comment').count()).toBe(comments - 1)
    expect(await page.locator('.private').count()).toBe(0)
    expect(await page.evaluate(() => JSON.stringify(window.useNuxtApp!().payload))).not.toContain('Ask for an early review')
  })

  it('keeps a draft for each issue until it is posted', async () => {
    const { page, text } = await visit('/issues/3')
    await commentBox(page).fill('Half a thought')
    await goToIssue(page, 4)
    expect(await commentBox(page).inputValue()).toBe('')
    await goToIssue(page, 3)
    expect(await commentBox(page).inputValue()).toBe('Half a thought')

    await press(page, 'Comment')
    await text('.comment:last-of-type p').toBe('Half a thought')
    await eventually(() => commentBox(page).inputValue()).toBe('')
    await reload(page)
    expect(await commentBox(page).inputValue()).toBe('')
  })

  it('keeps a draft over a reload, and marks its card', async () => {
    const { page } = await visit('/issues/6')
    await commentBox(page).fill('For later')
    await reload(page)
    await eventually(() => commentBox(page).inputValue()).toBe('For later')
    await goTo(page, 'Board')
    expect(await issueAt(page, 6).locator('.draft').count()).toBe(1)
  })

  it('shows a draft to its author only', async () => {
    const { page } = await visit('/issues/6')
    await commentBox(page).fill('Mine alone')
    await switchUser(page, 2)
    await eventually(() => commentBox(page).inputValue()).toBe('')
    await switchUser(page, 1)
    await eventually(() => commentBox(page).inputValue()).toBe('Mine alone')
  })

  it('adds no issue during a slow switch, and then gives it to the chosen user', async () => {
    const { page, network } = await visit('/')
    const change = await network.holdRequest('PUT /api/session')
    await switchUser(page, 2)
    await enter(page, 'New issue', 'For the second user')
    await change.release()
    expect(network.calls).toEqual(['PUT /api/session'])
    await press(page, 'Add')
    await eventually(() => savedIssue(361)).toMatchObject({ title: 'For the second user', reporterId: 2 })
  })

  it('gives all that is typed during a slow switch to the chosen user', async () => {
    const { page, network } = await visit('/issues/12')
    const change = await network.holdRequest('PUT /api/session')
    await switchUser(page, 2)
    await commentBox(page).pressSequentially('One ')
    expect(await page.getByRole('button', { name: 'Comment' }).isEnabled()).toBe(false)
    await change.release()
    await page.keyboard.type('draft')
    expect(await commentBox(page).inputValue()).toBe('One draft')
    await switchUser(page, 1)
    await network.settled()
    expect(await commentBox(page).inputValue()).toBe('')
  })

  it('follows a switch of user in another tab', async () => {
    const { page, problems } = await visit('/issues/9')
    await commentBox(page).fill('By the first user')
    await switchUser(await openSecondTab(page, problems), 3)
    await page.bringToFront()
    await eventually(() => field(page, 'Signed in as').inputValue()).toBe('3')
    expect(await commentBox(page).inputValue()).toBe('')
    await goTo(page, 'My notes')
    await eventually(() => page.locator('.note').allInnerTexts()).toEqual(await notesOf(3))
  })

  it('refuses to post, or to show notes, in a tab that missed the switch', async () => {
    const { page, text, network } = await visit('/issues/10')
    network.allowFailedCalls()
    await commentBox(page).fill('By the first user')
    await page.context().addCookies([{ name: 'user', value: '3', url: url('/') }])
    await press(page, 'Comment')
    await text('.comment .failed span').toBe('Not saved. You are now signed in as Jade Lynx.')
    expect(await commentsOn(10)).not.toContain('By the first user')

    await goTo(page, 'My notes')
    await text('.failure').toContain('Your notes did not load.')
    await page.locator('.failure').getByRole('button', { name: 'Try again' }).click()
    await eventually(() => field(page, 'Signed in as').inputValue()).toBe('3')
  })
}
