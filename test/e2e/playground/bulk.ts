import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import type { Issue } from '../../../playground/shared/types/board.ts'
import { eventually, field, press, scrollUntil, shownIds } from './support/app.ts'
import type { Playground } from './support/app.ts'

async function select(page: Page, ids: number[]) {
  for (const id of ids) await field(page, `Select LAN-${id}`).check()
}

export function bulkTests({ read, visit, foundIds }: Playground) {
  const saved = (ids: number[]) => read<Issue[]>(`issues?ids=${ids}`)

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
}
