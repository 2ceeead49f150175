import type { Locator, Page } from 'playwright-core'
import { expect, it } from 'vitest'
import { column, eventually, field, issueAt, shownIds } from './support/app.ts'
import type { Playground } from './support/app.ts'

/** A point of the element: in its middle, or `share` of its height from its top. */
async function pointOf(element: Locator, share = 0.5) {
  const { x, y, width, height } = (await element.boundingBox())!
  return { x: x + width / 2, y: y + height * share }
}

/** Holds a card with the mouse, over the upper part of another. */
async function holdOver(page: Page, id: number, other: number) {
  const [from, to] = [await pointOf(issueAt(page, id)), await pointOf(issueAt(page, other), 0.2)]
  await page.mouse.move(from.x, from.y)
  await page.mouse.down()
  await page.mouse.move(to.x, to.y, { steps: 3 })
  await page.locator('.gap').waitFor()
}

async function dragAbove(page: Page, id: number, other: number) {
  await holdOver(page, id, other)
  await page.mouse.up()
}

const focusedLabel = (page: Page) => page.evaluate(() => document.activeElement!.ariaLabel)

export function movingTests({ url, api, visit, savedColumn }: Playground) {
  it('shows two cards in another column as they are dropped, and reloads no column', async () => {
    const [[first, second, ...todo], [top, ...doing]] = [await savedColumn('todo'), await savedColumn('doing')]
    const { page, network } = await visit('/')
    const saves = [await network.holdRequest(`PATCH /api/issues/${first}`), await network.holdRequest(`PATCH /api/issues/${second}`)]
    await dragAbove(page, first!, doing[0]!)
    await dragAbove(page, second!, top!)
    const expected = [todo, [second, top, first, ...doing]]
    const shown = async () => [await shownIds(column(page, 'todo')), await shownIds(column(page, 'doing'))]
    expect(await shown()).toEqual(expected)

    for (const save of saves.reverse()) {
      await save.release()
      expect(await shown()).toEqual(expected)
    }
    expect([await savedColumn('todo'), await savedColumn('doing')]).toEqual(expected)
    expect(network.calls).not.toContain('GET /api/board')
  })

  it('drags a card to another place in its column', async () => {
    const [first, second, third, ...rest] = await savedColumn('review')
    const { page } = await visit('/')
    await dragAbove(page, first!, third!)
    expect(await shownIds(column(page, 'review'))).toEqual([second, first, third, ...rest])
    await eventually(() => savedColumn('review')).toEqual([second, first, third, ...rest])
  })

  it('saves nothing and opens nothing after Escape, or a drop in the same place or outside the board', async () => {
    const [first, second] = await savedColumn('review')
    const { page, network } = await visit('/')
    await holdOver(page, second!, first!)
    await page.keyboard.press('Escape')
    await page.mouse.up()
    await dragAbove(page, first!, first!)
    await holdOver(page, second!, first!)
    await page.mouse.move(100, 300)
    await page.mouse.up()
    await network.settled()
    expect(network.calls).toEqual([])
    expect(page.url()).toBe(url('/'))
  })

  it('drags a card by its handle with a finger, and scrolls to a column that is off the screen', async () => {
    const [[id], [top]] = [await savedColumn('todo'), await savedColumn('doing')]
    const { page } = await visit('/')
    await page.setViewportSize({ width: 360, height: 740 })
    const session = await page.context().newCDPSession(page)
    await session.send('Emulation.setTouchEmulationEnabled', { enabled: true })
    const touch = (type: 'touchStart' | 'touchMove' | 'touchEnd', ...touchPoints: { x: number, y: number }[]) =>
      session.send('Input.dispatchTouchEvent', { type, touchPoints })

    await touch('touchStart', await pointOf(field(page, `Move LAN-${id}`)))
    await touch('touchMove', { x: 100, y: 400 })
    await touch('touchMove', { x: 100, y: 730 })
    await page.waitForFunction(() => scrollY > 100)
    await touch('touchMove', { x: 100, y: 400 })
    // The browser passes a move on with its next frame.
    await page.evaluate(() => new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve))))
    await issueAt(page, top!).evaluate(card => scrollBy(0, card.getBoundingClientRect().top - 390))
    await touch('touchEnd')
    await eventually(async () => (await savedColumn('doing')).slice(0, 2)).toEqual([id, top])
  })

  it('moves a card with the arrow keys, keeps the focus on it, and says where it is', async () => {
    const [[id], [first, second, ...rest]] = [await savedColumn('review'), await savedColumn('done')]
    const { page, text } = await visit('/')
    await field(page, `Move LAN-${id}`).focus()
    for (const key of ['Up', 'Right', 'Right', 'Down', 'Down', 'Up']) await page.keyboard.press(`Arrow${key}`)
    expect(await shownIds(column(page, 'done'))).toEqual([first, id, second, ...rest])
    expect(await focusedLabel(page)).toBe(`Move LAN-${id}`)
    await text('.announcement').toBe(`LAN-${id} is card 2 of ${rest.length + 3} in Done.`)
    await eventually(() => savedColumn('done')).toEqual([first, id, second, ...rest])
  })

  it('puts a card back, with the focus, when its move fails', async () => {
    const before = await savedColumn('review')
    const id = before[1]
    const { page, text, network } = await visit('/')
    const save = await network.holdRequest(`PATCH /api/issues/${id}`)
    await field(page, `Move LAN-${id}`).press('ArrowLeft')
    expect(await shownIds(column(page, 'doing'))).toContain(id)
    await save.fail()
    await text('.toast span').toBe(`The place of LAN-${id} was not saved. The server did not answer.`)
    expect(await shownIds(column(page, 'review'))).toEqual(before)
    expect(await shownIds(column(page, 'doing'))).not.toContain(id)
    expect(await focusedLabel(page)).toBe(`Move LAN-${id}`)
  })

  it.each([
    ['have the same place', 'review', 1000],
    ['have no number between their places', 'done', 1000 + 2 ** -43],
  ] as const)('drops a card between two that %s', async (_what, status, lower) => {
    const [id, ...others] = await savedColumn(status)
    await api('issues', 'PATCH', { issues: others.slice(1).map((other, index) => ({ id: other, place: [1000, lower][index] ?? 2000 + index })) })
    const [, first, second, third, ...rest] = await savedColumn(status)
    const { page, network } = await visit('/')
    await dragAbove(page, id!, third!)
    const expected = [first, second, id, third, ...rest]
    expect(await shownIds(column(page, status))).toEqual(expected)
    await network.settled()
    expect([await savedColumn(status), await shownIds(column(page, status))]).toEqual([expected, expected])
  })
}
