import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import type { Issue, SearchPage } from '../../../playground/shared/types/board.ts'
import { entriesOf, eventually, field, press, scrollUntil, shownIds } from './support/app.ts'
import type { Playground } from './support/app.ts'

async function select(page: Page, ids: number[]) {
  for (const id of ids) await field(page, `Select LAN-${id}`).check()
}

export function bulkTests({ read, visit, visitUnconnected, foundIds }: Playground) {
  const saved = (ids: number[]) => read<Issue[]>(`issues?ids=${ids}`)
  const tabs = [['hears', visit], ['misses', visitUnconnected]] as const

  it('edits the selected issues with one request, and gives each its own value back on Undo', async () => {
    const ids = [1, 2, 3, 4]
    const before = await saved(ids)
    expect(new Set(before.map(issue => issue.assigneeId)).size).toBeGreaterThan(1)
    const { page, text, network } = await visit('/issues')
    const save = await network.holdRequest('PATCH /api/issues')
    await select(page, ids)
    await field(page, 'Assign to').selectOption('8')
    expect(await page.locator('.selected [data-person="8"]').count()).toBe(4)
    await text('.toast span').toBe('4 issues are reassigned.')
    expect(await field(page, 'Assign to').inputValue()).toBe('0')

    await save.release()
    expect((await saved(ids)).map(issue => issue.assigneeId)).toEqual([8, 8, 8, 8])
    expect(network.calls).toEqual(['PATCH /api/issues', 'GET /api/workspace'])
    await press(page, 'Undo')
    await eventually(() => saved(ids)).toEqual(before)
  })

  it('takes edited rows out of a filter at once, and brings them back with one message when that fails', async () => {
    const ids = await foundIds('status=todo')
    const { page, text, network } = await visit('/issues?status=todo')
    const save = await network.holdRequest('PATCH /api/issues')
    await field(page, 'Select all rows').check()
    await field(page, 'Set status').selectOption('done')
    await text('.found').toBe('0 found')

    await save.fail()
    await text('.toast span').toBe(`${ids.length} issues were not changed. The server did not answer.`)
    await text('.found').toBe(`${ids.length} found`)
    expect(await shownIds(page)).toEqual(ids)
    await press(page, 'Try again')
    await eventually(() => foundIds('status=todo')).toEqual([])
  })

  it('deletes the selected issues with one request, and has them in their places as soon as Undo is pressed', async () => {
    const ids = [3, 5, 6]
    const { page, text, network } = await visit('/issues')
    const before = await shownIds(page)
    await select(page, ids)
    await press(page, 'Delete')
    await text('.found').toBe('357 found')
    await text('nav [href="/issues"] span').toBe('357')
    expect(await saved(ids)).toEqual([])
    expect(network.calls).toEqual(['PATCH /api/issues', 'GET /api/workspace'])

    const undo = await network.holdRequest('PATCH /api/issues')
    await press(page, 'Undo')
    expect(await shownIds(page)).toEqual(before)
    await text('.found').toBe('360 found')
    await undo.release()
    expect(await saved(ids)).toHaveLength(3)
  })

  it('undoes the deletion of a whole page after the cache has freed its issues', async () => {
    const { page, text, network } = await visit('/issues')
    const before = await shownIds(page)
    await field(page, 'Select all rows').check()
    await press(page, 'Delete')
    await network.settled()
    await scrollUntil(page, 120)
    await network.settled()
    await press(page, 'Undo')
    await network.settled()
    expect((await shownIds(page)).slice(0, 40)).toEqual(before)
    await text('.found').toBe('360 found')
  })

  it('leaves a selected issue alone once the filter hides it', async () => {
    const { page, text } = await visit('/issues')
    await select(page, [7, 38])
    await field(page, 'Search').fill('LAN-38')
    await text('.bulk strong').toBe('1 selected')
    await press(page, 'Delete')
    await eventually(async () => (await saved([7, 38])).map(issue => issue.id)).toEqual([7])
  })

  it.each(tabs)('brings 40 rows back to a filtered list on Undo after they were freed, in a tab that %s its echoes', async (_how, open) => {
    const { items, total } = await read<SearchPage>('search?status=backlog')
    const ids = items.map(issue => issue.id)
    expect(ids).toHaveLength(40)
    const { page, text, network } = await open('/issues?status=backlog')
    await page.clock.install()
    await field(page, 'Select all rows').check()
    await field(page, 'Set status').selectOption('done')
    await text('.found').toBe(`${total - 40} found`)
    await scrollUntil(page, 120)
    await network.settled()
    for (const wait of ['05:01', '05:01']) await page.clock.fastForward(wait)
    await text(entriesOf('issues')).toBe(`${(await shownIds(page)).length}`)

    await press(page, 'Undo')
    await eventually(async () => (await shownIds(page)).slice(0, 40)).toEqual(ids)
    await network.settled()
    await text('.found').toBe(`${total} found`)
    expect(await saved(ids)).toEqual(items)
  })

  it('says that a deletion is done, and offers Undo, when it fails offline and works on Try again', async () => {
    const { page, text, network } = await visit('/issues')
    const mend = await network.cut()
    await select(page, [10, 11])
    await press(page, 'Delete')
    await text('.toast span').toBe('2 issues were not changed. The server did not answer.')
    mend()
    await page.locator('.toast').getByRole('button', { name: 'Try again' }).click()
    await eventually(() => saved([10, 11])).toEqual([])
    await text('.toast span').toBe('2 issues are deleted.')
    await press(page, 'Undo')
    await eventually(() => saved([10, 11])).toHaveLength(2)
  })

  it.each(tabs)('offers Undo for a deletion whose answer is lost, in a tab that %s its echo', async (_how, open) => {
    const { page, text, network } = await open('/issues')
    const deletion = await network.holdAnswer('PATCH /api/issues')
    await select(page, [12, 13])
    await press(page, 'Delete')
    await deletion.fail()
    await text('.toast span').toBe('2 issues are deleted.')
    expect(await shownIds(page)).not.toContain(12)
    await press(page, 'Undo')
    await eventually(() => saved([12, 13])).toHaveLength(2)
  })

  it('selects none of the last filter\'s rows while the next filter loads', async () => {
    const { page, text, network } = await visit('/issues')
    await select(page, [14])
    const slowSearch = await network.holdRequest('GET /api/search')
    await field(page, 'Filter by status').selectOption('review')
    await slowSearch.arrived
    expect((await shownIds(page)).length).toBeGreaterThanOrEqual(40)
    expect([await field(page, 'Select all rows').isEnabled(), await page.locator('.bulk').count()]).toEqual([false, 0])

    await slowSearch.release()
    await field(page, 'Select all rows').check()
    await text('.bulk strong').toBe(`${(await foundIds('status=review')).length} selected`)
  })
}
