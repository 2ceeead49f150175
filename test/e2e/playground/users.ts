import { expect, it } from 'vitest'
import type { IssueComment, Note } from '../../../playground/shared/types/board.ts'
import {
  commentBox, eventually, field, goTo, goToIssue, issueAt, openSecondTab, press, reload, switchUser,
} from './support/app.ts'
import type { Playground } from './support/app.ts'

export function userTests({ url, api, read, visit, savedIssue }: Playground) {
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

  it('keeps the form locked when its page is opened again during a slow post', async () => {
    const { page, network } = await visit('/issues/7')
    const post = await network.holdRequest('POST /api/issues/7/comments')
    await commentBox(page).fill('Only once')
    await press(page, 'Comment')
    await goToIssue(page, 7)
    expect(await commentBox(page).isEditable()).toBe(false)
    expect(await page.getByRole('button', { name: 'Comment' }).isEnabled()).toBe(false)

    await post.release()
    expect(await commentBox(page).inputValue()).toBe('')
    expect(await page.locator('.comment', { hasText: 'Only once' }).count()).toBe(1)
  })

  it('posts a comment once when its answer is lost and it is sent again', async () => {
    const { page, network } = await visit('/issues/8')
    const post = await network.holdAnswer('POST /api/issues/8/comments')
    await commentBox(page).fill('Did it arrive?')
    await press(page, 'Comment')
    await post.fail()
    expect(await commentBox(page).inputValue()).toBe('Did it arrive?')

    await press(page, 'Try again')
    await eventually(() => commentBox(page).inputValue()).toBe('')
    expect((await commentsOn(8)).filter(text => text === 'Did it arrive?')).toHaveLength(1)
  })

  it('posts a comment once when the page is reloaded during the post, and again on purpose', async () => {
    const { page, network } = await visit('/issues/11')
    const copies = async () => (await commentsOn(11)).filter(text => text === 'Same here').length
    async function post() {
      await press(page, 'Comment')
      await eventually(() => commentBox(page).inputValue()).toBe('')
    }
    const slowPost = await network.holdAnswer('POST /api/issues/11/comments')
    await commentBox(page).fill('Same here')
    await press(page, 'Comment')
    await slowPost.arrived
    await api('issues/11/comments?userId=3', 'POST', { text: 'In between' }, 3)
    await reload(page)
    await post()
    expect(await copies()).toBe(1)

    for (const expected of [2, 3]) {
      await commentBox(page).fill('Same here')
      await post()
      expect(await copies()).toBe(expected)
    }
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
    await text('.toast span').toBe('Your comment was not posted. You are now signed in as Jade Lynx.')
    expect(await commentsOn(10)).not.toContain('By the first user')

    await goTo(page, 'My notes')
    await text('.failure').toContain('Your notes did not load.')
    await page.locator('.failure').getByRole('button', { name: 'Try again' }).click()
    await eventually(() => field(page, 'Signed in as').inputValue()).toBe('3')
  })
}
