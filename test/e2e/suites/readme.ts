import { expect } from 'vitest'
import type { useBrowser } from '../../support/browser.ts'
import type { RunningServer } from '../../support/processes.ts'

/** The README's app renders on the server, hydrates with no request, and shares an entry. */
export async function expectReadmePage({ url }: RunningServer, open: ReturnType<typeof useBrowser>) {
  const html = await (await fetch(url)).text()
  const rows = Array.from({ length: 40 }, (_, index) => `User ${index + 1}, one of 40`)
  expect(html.match(/(?<=<p>)[^<]+/g)).toEqual(rows)
  expect(html).toContain('"cacheStores"')
  expect(html).toContain('<h1>By Ada Lovelace</h1>')

  const { page, requests } = await open(url)
  await page.locator('#__nuxt button').first().click()
  await expect.poll(() => page.locator('#__nuxt button').allInnerTexts()).toEqual(['Post 1 has 1 likes', 'Post 1 has 1 likes'])
  expect(await page.locator('#__nuxt p').allInnerTexts()).toEqual(rows)
  expect(requests.filter(request => request.includes('/api/users'))).toEqual([])
}
