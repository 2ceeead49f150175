// Runs real Nuxt DevTools, with no network, and opens our tab in it.
import { join } from 'node:path'
import type { Browser, Page } from 'playwright-core'
import { vi } from 'vitest'
import { waitForHydration } from './browser.ts'
import { serveDev } from './nuxt.ts'

export type DevtoolsMajor = 3 | 4

const TAB_PATH = '/__nuxt_cache_store__/'

export function serveWithDevtools(root: string) {
  // DevTools keeps its settings in the user's folder.
  return serveDev(root, { XDG_CONFIG_HOME: join(root, 'node_modules/.config'), NODE_OPTIONS: `--import=${new URL('offline.mjs', import.meta.url)}` })
}

const waitForFrame = (page: Page, path: string) => vi.waitUntil(() => page.frames().find(frame => frame.url().includes(path)), 60_000)

/** What a user does to get from the page to the tab. */
const clickThrough: Record<DevtoolsMajor, (page: Page) => Promise<void>> = {
  async 3(page) {
    await page.keyboard.press('Shift+Alt+D')
    const devtools = page.frameLocator('#nuxt-devtools-iframe')
    await devtools.getByText('Get Started').click()
    await devtools.locator(`a:has(img[src*="${TAB_PATH}"])`).click()
  },
  async 4(page) {
    // The dock folds up when the pointer is elsewhere.
    await page.locator('button[aria-label="Nuxt"]').dispatchEvent('click')
    // It goes to its first page when it has loaded.
    await waitForFrame(page, '/modules/overview')
    await page.locator('button[aria-label="Cache stores"]').first().click()
  },
}

/** `problems` gets the warnings and errors of the app and the tab, and not those of DevTools without its network. */
export async function openTab(browser: Browser, url: string, major: DevtoolsMajor) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } })
  page.setDefaultTimeout(60_000)
  await page.route(({ hostname }) => hostname !== '127.0.0.1', route => route.abort())
  const problems: string[] = []
  const isOurs = (source: string) => source.includes('127.0.0.1') && !/\/__(?:nuxt_)?devtools|favicon/.test(source)
  page.on('console', message => ['warning', 'error'].includes(message.type()) && isOurs(message.location().url) && problems.push(message.text()))
  page.on('pageerror', error => isOurs(error.stack ?? '') && problems.push(String(error)))

  await page.goto(url)
  await waitForHydration(page)
  await page.waitForFunction('window.__NUXT_DEVTOOLS_HOST__')
  await clickThrough[major](page)
  return { page, tab: await waitForFrame(page, TAB_PATH), problems }
}
