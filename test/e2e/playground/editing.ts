import { expect, it } from 'vitest'
import type { Note } from '../../../playground/shared/types/board.ts'
import { enter, eventually, field, goTo, goToIssue, issueAt, press } from './support/app.ts'
import type { Playground } from './support/app.ts'

export function editingTests({ api, read, visit, visitUnconnected, savedIssue }: Playground) {
  it('moves an edited issue on to the board', async () => {
    const { page, text } = await visit('/issues/100')
    await enter(page, 'Title', 'Ship it')
    await field(page, 'Status').selectOption('review')
    await goTo(page, 'Board')
    await text('[aria-label="In review"] [data-issue="100"] strong').toBe('Ship it')
  })

  it('keeps a new status and title when an older Refetch answers after them', async () => {
    const { page, network } = await visit('/issues/101')
    const refetch = await network.holdAnswer('GET /api/issues')
    await press(page, 'Refetch')
    await refetch.arrived
    await field(page, 'Status').selectOption('done')
    await enter(page, 'Title', 'The newer title')
    await network.settled()
    await refetch.release()
    expect(await field(page, 'Status').inputValue()).toBe('done')
    expect(await field(page, 'Title').inputValue()).toBe('The newer title')
  })

  it('keeps a status that is on its way when a Refetch answers before it', async () => {
    const { page, network } = await visit('/issues/102')
    const save = await network.holdRequest('PATCH /api/issues/102')
    await field(page, 'Status').selectOption('done')
    await save.arrived
    await press(page, 'Refetch')
    await network.settled()
    expect(await field(page, 'Status').inputValue()).toBe('done')
  })

  it('keeps a new name when an older Refetch answers after it', async () => {
    const { page, text, network } = await visit('/', 4)
    const refetch = await network.holdAnswer('GET /api/workspace')
    await press(page, 'Refetch')
    await refetch.arrived
    await enter(page, 'Name of Coral Finch', 'Pearl Wren')
    await network.settled()
    await refetch.release()
    await text('header .avatar').toBe('PW')
  })

  it.each([
    ['request', 'holdRequest', 103],
    ['answer', 'holdAnswer', 104],
  ] as const)('ends with the last of two statuses when the first %s is slow', async (_part, hold, id) => {
    const { page, network } = await visit(`/issues/${id}`)
    const first = await network[hold](`PATCH /api/issues/${id}`)
    await field(page, 'Status').selectOption('doing')
    await first.arrived
    await field(page, 'Status').selectOption('done')
    await network.settled()
    await first.release()
    expect(await field(page, 'Status').inputValue()).toBe('done')
    expect((await savedIssue(id))?.status).toBe('done')
  })

  it('keeps what is typed in a title while a save is under way', async () => {
    const { page, network } = await visit('/issues/105')
    const save = await network.holdAnswer('PATCH /api/issues/105')
    await enter(page, 'Title', 'First half')
    await page.keyboard.type(', second half')
    await save.release()
    expect(await field(page, 'Title').inputValue()).toBe('First half, second half')
  })

  it('keeps what is typed in a title while a Refetch brings another', async () => {
    const { page, network } = await visitUnconnected('/issues/106')
    await api('issues/106', 'PATCH', { title: 'Changed elsewhere' })
    const refetch = await network.holdAnswer('GET /api/issues')
    await press(page, 'Refetch')
    await field(page, 'Title').fill('Still typing')
    await refetch.release()
    expect(await field(page, 'Title').inputValue()).toBe('Still typing')
  })

  it('keeps a title whose save failed, and saves it on Try again', async () => {
    const { page, text, network } = await visit('/issues/107')
    const mend = await network.cut()
    await enter(page, 'Title', 'Worth keeping')
    await text('.toast span').toBe('The title of LAN-107 was not saved. The server did not answer.')
    expect(await field(page, 'Title').inputValue()).toBe('Worth keeping')

    mend()
    await press(page, 'Try again')
    await eventually(async () => (await savedIssue(107))?.title).toBe('Worth keeping')
  })

  it('still has a title whose save failed when its page is opened again', async () => {
    const { page, network } = await visit('/issues/7')
    await network.cut('PATCH /api/issues/7')
    await field(page, 'Title').fill('Left behind')
    await goToIssue(page, 7)
    expect(await field(page, 'Title').inputValue()).toBe('Left behind')
  })

  it('says why the API refused a name', async () => {
    const { page, text, network } = await visit('/')
    network.allowFailedCalls()
    await enter(page, 'Name of Jade Lynx', ' ')
    await text('.toast span').toBe('The name was not saved. A name needs 1 to 40 characters.')
  })

  it('cancels an edit on Escape', async () => {
    const { page, network } = await visit('/issues/108')
    await field(page, 'Title').fill('Never mind')
    await page.keyboard.press('Escape')
    await field(page, 'Title').blur()
    await network.settled()
    expect(await field(page, 'Title').inputValue()).toBe((await savedIssue(108))?.title)
    expect(network.calls).toEqual([])
  })

  it.each([
    ['Status', 'done'],
    ['Assignee', '8'],
    ['Signed in as', '8'],
  ])('puts the select "%s" back when the network is cut', async (label, value) => {
    const { page, network } = await visit('/issues/2')
    const before = await field(page, label).inputValue()
    expect(before).not.toBe(value)
    await network.cut()
    await field(page, label).selectOption(value)
    await page.getByRole('alert').waitFor()
    expect(await field(page, label).inputValue()).toBe(before)
  })

  it('takes a failure along to the next page, and leaves an Undo behind', async () => {
    const { page, network } = await visit('/issues/109')
    await network.cut('PATCH /api/issues/109')
    await field(page, 'Status').selectOption('done')
    await page.locator('.toast').waitFor()
    await goTo(page, 'All issues')
    await field(page, 'Delete LAN-40').click()
    await goTo(page, 'Board')
    expect(await page.locator('.toast span').allTextContents())
      .toEqual(['The status of LAN-109 was not saved. The server did not answer.'])
  })

  it('keeps a note in My notes when its issue moves to the backlog', async () => {
    const [note] = await read<Note[]>('notes?userId=5', 5)
    const { page, network } = await visit(`/issues/${note!.issueId}`, 5)
    await field(page, 'Status').selectOption('backlog')
    await network.settled()
    await goTo(page, 'My notes')
    await issueAt(page, note!.issueId).waitFor()
    expect(await page.locator('.note').allInnerTexts()).toContain(note!.text)
  })
}
