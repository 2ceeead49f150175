import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import { enter, eventually, press } from './support/app.ts'
import type { Playground } from './support/app.ts'

const cardsWith = (page: Page, title: string) => page.locator('[aria-label="To do"] [data-issue]', { hasText: title })

export function creatingTests({ visit, foundIds }: Playground) {
  it('shows a new issue at once, and links to it when it is saved', async () => {
    const { page, text, network } = await visit('/')
    const post = await network.holdRequest('POST /api/issues')
    await enter(page, 'New issue', 'Use <b>less</b> ink')
    const card = cardsWith(page, 'Use <b>less</b> ink')
    expect(await card.textContent()).toContain('Saving…')
    expect(await card.getAttribute('href')).toBeNull()

    await post.release()
    await text('nav [href="/issues"] span').toBe('361')
    await card.click()
    await text('h1').toBe('LAN-361')
  })

  it('creates an issue once when its answer is lost and it is sent again', async () => {
    const { page, text, network } = await visit('/')
    const post = await network.holdAnswer('POST /api/issues')
    await enter(page, 'New issue', 'Unrepeatable')
    await post.fail()
    await text('.toast span').toBe('"Unrepeatable" was not created. The server did not answer.')

    await press(page, 'Try again')
    await network.settled()
    await eventually(() => cardsWith(page, 'Unrepeatable').count()).toBe(1)
    expect(await foundIds('q=unrepeatable')).toHaveLength(1)
  })
}
