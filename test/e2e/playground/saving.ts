import { expect, it } from 'vitest'
import { asksBeforeReload, enter, eventually, field, goTo, goToIssue, press } from './support/app.ts'
import type { Playground } from './support/app.ts'

export function savingTests({ visit, savedIssue }: Playground) {
  it('marks three changes while they save, and asks before a reload would lose one', async () => {
    const { page, network } = await visit('/issues/100')
    const first = await network.holdAnswer('PATCH /api/issues/100')
    await field(page, 'Status').selectOption('done')
    await field(page, 'Assignee').selectOption('8')
    await field(page, 'Title').click()
    await enter(page, 'Title', 'The third change')
    expect(await page.locator('.saving').count()).toBe(1)

    expect(await asksBeforeReload(page)).toBe(true)
    await first.release()
    await page.locator('.saving').waitFor({ state: 'detached' })
    expect(await savedIssue(100)).toMatchObject({ status: 'done', assigneeId: 8, title: 'The third change' })
  })

  it.each([
    ['a new name', 'Name of Slate Walrus', 'PATCH /api/people/8'],
    ['a new issue', 'New issue', 'POST /api/issues'],
  ])('asks before a reload while %s is on its way, and not once it is saved', async (_what, label, call) => {
    const { page, network } = await visit('/')
    const save = await network.holdRequest(call)
    await field(page, label).click()
    await enter(page, label, 'Slow Loris')
    await save.arrived
    expect(await asksBeforeReload(page)).toBe(true)
    await save.release()
    expect(await asksBeforeReload(page)).toBe(false)
  })

  it('drops a title that failed when a later one is saved, or its message is dismissed', async () => {
    const { page, text, network } = await visit('/issues/104')
    const first = await network.holdRequest('PATCH /api/issues/104')
    await enter(page, 'Title', 'The first')
    await enter(page, 'Title', 'The second')
    await first.fail()
    await eventually(async () => (await savedIssue(104))?.title).toBe('The second')
    expect(await field(page, 'Title').inputValue()).toBe('The second')

    await network.cut('PATCH /api/issues/104')
    await enter(page, 'Title', 'The third')
    await text('.not-saved').toBe('Not saved')
    await press(page, 'Dismiss')
    expect(await field(page, 'Title').inputValue()).toBe('The second')
    expect(await page.locator('.not-saved').count()).toBe(0)
  })

  it('saves a title that is being typed when Back leaves its page', async () => {
    const { page } = await visit('/')
    await goToIssue(page, 9)
    await field(page, 'Title').fill('Left in a hurry')
    await page.goBack()
    await eventually(async () => (await savedIssue(9))?.title).toBe('Left in a hurry')
  })

  it('gives up a save that hangs, says so, and sends the next', async () => {
    const { page, text, network } = await visit('/issues/101')
    await page.clock.install()
    const hung = await network.holdRequest('PATCH /api/issues/101')
    await field(page, 'Status').selectOption('done')
    await enter(page, 'Title', 'Behind a hung save')
    await hung.arrived
    await page.clock.fastForward(20_000)
    await text('.toast span').toBe('The status of LAN-101 was not saved. The server did not answer.')
    await eventually(() => savedIssue(101)).toMatchObject({ status: 'backlog', title: 'Behind a hung save' })
  })

  it('says that a title was not saved, and keeps it, when a link is followed offline', async () => {
    const { page, text, network } = await visit('/issues/7')
    network.allowFailedCalls()
    await page.context().setOffline(true)
    await field(page, 'Title').fill('Written offline')
    await goTo(page, 'Board')
    await text('.toast span').toBe('The title of LAN-7 was not saved. The server did not answer.')

    await page.context().setOffline(false)
    await goTo(page, 'My notes')
    await goToIssue(page, 7)
    expect(await field(page, 'Title').inputValue()).toBe('Written offline')
  })

  it('offers each of two failed saves again', async () => {
    const { page, network } = await visit('/issues/102')
    const mend = await network.cut('PATCH /api/issues/102')
    await field(page, 'Status').selectOption('done')
    await field(page, 'Assignee').selectOption('8')
    await network.settled()
    mend()
    const retries = page.getByRole('button', { name: 'Try again' })
    await eventually(() => retries.count()).toBe(2)
    await retries.first().click()
    await retries.click()
    await eventually(() => savedIssue(102)).toMatchObject({ status: 'done', assigneeId: 8 })
  })

  it('does not offer a failed save again once the field has a later one', async () => {
    const { page, network } = await visit('/issues/103')
    const first = await network.holdRequest('PATCH /api/issues/103')
    await field(page, 'Status').selectOption('doing')
    await field(page, 'Status').selectOption('done')
    await first.fail()
    await eventually(async () => (await savedIssue(103))?.status).toBe('done')
    expect(await page.locator('.toast').count()).toBe(0)
  })

  it('reports no failure for a save whose answer alone was lost', async () => {
    const { page, network } = await visit('/issues/105')
    const save = await network.holdAnswer('PATCH /api/issues/105')
    await enter(page, 'Title', 'It did arrive')
    await save.fail()
    expect(await page.locator('.toast, .not-saved, .saving').count()).toBe(0)
    expect(await field(page, 'Title').inputValue()).toBe('It did arrive')
  })
}
