import { chromium } from 'playwright-core'
import { expect, onTestFinished } from 'vitest'
import { waitForHydration } from '../../../support/browser.ts'
import { findBrowser } from '../../../support/find-browser.mjs'

/**
 * Opens a page in a Chromium that has its back/forward cache on. Playwright loses track of a page that returns from
 * that cache, so `evaluate` goes straight to the browser.
 */
export async function openWithBackForwardCache(url: string) {
  const browser = await chromium.launch({
    executablePath: findBrowser(),
    args: ['--disable-gpu', '--disable-quic'],
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
  })
  const problems: unknown[] = []
  onTestFinished(async () => {
    await browser.close()
    expect(problems).toEqual([])
  })

  const page = await browser.newPage()
  const session = await page.context().newCDPSession(page)
  session.on('Runtime.consoleAPICalled', ({ type, args }) => ['warning', 'error'].includes(type) && problems.push(args))
  session.on('Runtime.exceptionThrown', ({ exceptionDetails }) => problems.push(exceptionDetails))
  await session.send('Runtime.enable')
  // With `no-store`, Chromium does not keep the playground's pages. An app without that header has them kept.
  await page.route(url, async (route) => {
    const response = await route.fetch()
    await route.fulfill({ response, headers: { ...response.headers(), 'cache-control': 'private' } })
  }, { times: 1 })
  await page.goto(url)
  await waitForHydration(page)

  const evaluate = async (expression: string): Promise<unknown> => (await session.send('Runtime.evaluate', { expression })).result.value
  return { page, evaluate }
}
