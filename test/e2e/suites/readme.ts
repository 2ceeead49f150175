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

/** The README's files, with its `app.vue` as one of two pages. */
export function withSecondPage({ 'app/app.vue': home, ...files }: Record<string, string>) {
  return {
    ...files,
    'app/components/ReadmeApp.vue': home!,
    'app/pages/index.vue': '<template><div><ReadmeApp /><NuxtLink to="/away">Leave</NuxtLink></div></template>',
    'app/pages/away.vue': '<template><NuxtLink to="/">Return</NuxtLink></template>',
  }
}

/** Its authors take edits, before and after a visit to the second page. */
export async function expectAuthorsToReturn({ url }: RunningServer, open: ReturnType<typeof useBrowser>) {
  const { page, text } = await open(url)
  const authors = () => expect.poll(async () => (await page.locator('#__nuxt label').allInnerTexts()).map(name => name.trim()))
  await authors().toEqual(['Ada Lovelace', 'Alan Turing', 'Grace Hopper'])
  await page.locator('#__nuxt input').first().fill('Augusta')
  await text('#__nuxt h1').toBe('By Augusta Lovelace')
  await page.getByText('Leave').click()
  await page.getByText('Return').click()
  await authors().toEqual(['Augusta Lovelace', 'Alan Turing', 'Grace Hopper'])
  await page.locator('#__nuxt input').last().fill('Amazing')
  await authors().toEqual(['Augusta Lovelace', 'Alan Turing', 'Amazing Hopper'])
}
