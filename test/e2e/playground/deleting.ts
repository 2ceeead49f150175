import { expect, it } from 'vitest'
import { enter, eventually, field, goToIssue, issueAt, press } from './support/app.ts'
import type { Playground } from './support/app.ts'

export function deletingTests({ url, api, visit, savedIssue }: Playground) {
  it('deletes one issue on a double click, even when the next row moves under the pointer', async () => {
    const { page, network } = await visit('/issues')
    await field(page, 'Delete LAN-3').click()
    await issueAt(page, 3).waitFor({ state: 'detached' })
    await page.mouse.down({ clickCount: 2 })
    await page.mouse.up({ clickCount: 2 })
    await network.settled()
    expect(await savedIssue(3)).toBeUndefined()
    expect(await savedIssue(4)).toBeDefined()
  })

  it('brings a deleted row back on Undo', async () => {
    const { page } = await visit('/issues')
    await field(page, 'Delete LAN-5').dblclick()
    await issueAt(page, 5).waitFor({ state: 'detached' })
    await press(page, 'Undo')
    await issueAt(page, 5).getByRole('link').waitFor()
    expect(await savedIssue(5)).toBeDefined()
  })

  it('undoes a deletion that is still on its way', async () => {
    const { page, network } = await visit('/issues')
    const deletion = await network.holdRequest('PATCH /api/issues')
    await field(page, 'Delete LAN-6').click()
    await press(page, 'Undo')
    await issueAt(page, 6).waitFor()
    await deletion.release()
    expect(await issueAt(page, 6).getByRole('link').count()).toBe(1)
    expect(await savedIssue(6)).toBeDefined()
  })

  it('keeps a row deleted when an older Refetch answers after it', async () => {
    const { page, network } = await visit('/issues')
    const answer = await network.holdAnswer('GET /api/search')
    await press(page, 'Refetch')
    await answer.arrived
    await field(page, 'Delete LAN-7').click()
    await network.settled()
    await answer.release()
    expect(await issueAt(page, 7).count()).toBe(0)
  })

  it('puts a row back when its deletion fails', async () => {
    const { page, text, network } = await visit('/issues')
    const deletion = await network.holdRequest('PATCH /api/issues')
    await field(page, 'Delete LAN-8').click()
    await issueAt(page, 8).waitFor({ state: 'detached' })
    await deletion.fail()
    await text('.toast span').toBe('LAN-8 was not changed. The server did not answer.')
    expect(await issueAt(page, 8).getByRole('link').count()).toBe(1)
  })

  it('stays on another issue when a slow deletion ends', async () => {
    const { page, text, network } = await visit('/issues/21')
    const deletion = await network.holdRequest('PATCH /api/issues')
    await press(page, 'Delete issue')
    await goToIssue(page, 22)
    await deletion.release()
    await text('h1').toBe('LAN-22')
    expect(await savedIssue(21)).toBeUndefined()
  })

  it('restores an issue from its own page', async () => {
    const { page, network } = await visit('/issues/23')
    await press(page, 'Delete issue')
    await network.settled()
    await press(page, 'Restore')
    await field(page, 'Title').waitFor()
    await eventually(() => savedIssue(23)).toBeDefined()
  })

  it('never calls an issue missing while it is restored', async () => {
    const { page, text, network } = await visit('/')
    network.allowFailedCalls()
    const comments = await network.holdRequest('GET /api/issues/25/comments')
    await issueAt(page, 25).click()
    await press(page, 'Delete issue')
    await network.settled()
    await comments.release()

    const restoring = await network.holdAnswer('PATCH /api/issues')
    await network.holdAnswer('GET /api/issues/25/comments')
    await press(page, 'Restore')
    await restoring.arrived
    expect(await page.locator('main').textContent()).not.toMatch(/no such issue|Not found/)
    await restoring.release()
    expect(await page.locator('main').textContent()).not.toMatch(/no such issue|did not load/)
    await text('h1').toBe('LAN-25')
  })

  it('has equal counts after a deletion and a rename that overlap', async () => {
    const { page, text, network } = await visit('/issues')
    const count = Number(await page.locator('nav [href="/issues"] span').textContent())
    const counts = await network.holdAnswer('GET /api/workspace')
    await field(page, 'Delete LAN-9').click()
    await counts.arrived
    await enter(page, 'Name of Jade Lynx', 'Moss Lynx')
    await network.settled()
    await counts.release()
    await text('.found').toBe(`${count - 1} found`)
    await text('nav [href="/issues"] span').toBe(`${count - 1}`)
  })

  it('shows one toast for eight deletions, and takes them back one by one', async () => {
    const ids = [10, 11, 12, 13, 14, 15, 16, 17]
    const { page, text } = await visit('/issues')
    for (const id of ids) await field(page, `Delete LAN-${id}`).click()
    for (const id of ids.slice(2).reverse()) {
      await text('.toast span').toBe(`LAN-${id} is deleted.`)
      await press(page, 'Undo')
      await issueAt(page, id).waitFor()
    }
    await press(page, 'Dismiss')
    expect(await page.locator('.toast').count()).toBe(0)
  })

  it.each([
    ['a deleted issue', '/issues/24', 'There is no such issue.'],
    ['an id that only JavaScript reads as 10', '/issues/1e1', 'There is no such issue.'],
    ['the temporary id of another tab', '/issues/-5', 'There is no such issue.'],
    ['an unknown address', '/nowhere', 'Lanes has no page at this address.'],
  ])('answers %s with its own not-found page', async (_what, path, message) => {
    await api('issues/24', 'PATCH', { deleted: true })
    expect((await fetch(url(path))).status).toBe(404)
    const { text, network } = await visit(path)
    network.allowFailedCalls()
    await text('h1').toBe('Not found')
    await text('main p').toContain(message)
  })
}
