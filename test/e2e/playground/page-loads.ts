import { expect, it } from 'vitest'
import type { Workspace } from '../../../playground/shared/types/board.ts'
import { waitForHydration } from '../../support/browser.ts'
import { beforeHydration, commentBox, enter, eventually, field, press, reload, switchUser } from './support/app.ts'
import type { Playground } from './support/app.ts'
import { openWithBackForwardCache } from './support/back-forward-cache.ts'

export function pageLoadTests({ url, api, read, visit }: Playground) {
  it('keeps a comment that was begun before hydration, and offers no select until then', async () => {
    const { page } = await visit('/issues/1')
    let enabledSelects: number | undefined
    await beforeHydration(page, async () => {
      await commentBox(page).pressSequentially('Early ')
      await field(page, 'Assignee').waitFor()
      enabledSelects = await page.locator('select:enabled').count()
    })
    await page.keyboard.type('words')
    expect(await commentBox(page).inputValue()).toBe('Early words')
    expect([enabledSelects, await page.locator('select:enabled').count()]).toEqual([0, 3])
    await reload(page)
    await eventually(() => commentBox(page).inputValue()).toBe('Early words')
  })

  it('takes no name until it can save one', async () => {
    const { page } = await visit('/')
    const name = field(page, 'Name of Ruby Kestrel')
    await beforeHydration(page, async () => {
      await name.pressSequentially('Early ')
      await page.keyboard.press('Enter')
    })
    expect(await name.inputValue()).toBe('Ruby Kestrel')
    await enter(page, 'Name of Ruby Kestrel', 'Late Kestrel')
    await eventually(async () => (await read<Workspace>('workspace')).people[6]!.name).toBe('Late Kestrel')
  })

  it('shows the present user on Back to a page that was opened by its URL', async () => {
    const { page, network } = await visit('/notes', 2)
    const [note] = await page.locator('.note').allInnerTexts()
    await page.goto(url('/issues/2'))
    await waitForHydration(page)
    await switchUser(page, 3)
    await network.settled()
    await page.goBack()
    expect(await page.content()).not.toContain(note!)
    expect(await field(page, 'Signed in as').inputValue()).toBe('3')
  })

  it('shows no deleted issue on Back to a page that was opened by its URL', async () => {
    const { page, text, network } = await visit('/issues/3')
    network.allowFailedCalls()
    await page.goto(url('/issues'))
    await waitForHydration(page)
    await press(page, 'Delete LAN-3')
    await network.settled()
    await page.goBack()
    await text('h1').toBe('Not found')
  })

  it('loads again when the page returns from the back/forward cache', async () => {
    const { page, evaluate } = await openWithBackForwardCache(url('/issues/4'))
    await evaluate('window.isSamePage = true')
    await page.goto(url('/notes'))
    await api('issues/4', 'PATCH', { deleted: true })
    await page.context().addCookies([{ name: 'user', value: '3', url: url('/') }])

    await evaluate('history.back()')
    await eventually(() => evaluate('window.isSamePage')).toBe(true)
    await eventually(() => evaluate('document.querySelector("h1").textContent')).toBe('Not found')
    await eventually(() => evaluate('document.querySelector("header select").value')).toBe('3')
  })
}
