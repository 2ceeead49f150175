import { chromium } from 'playwright-core'
import type { Browser, Page, Response } from 'playwright-core'
import { afterAll, expect, onTestFinished } from 'vitest'
import { findBrowser } from './find-browser.mjs'

/** Chromium starts renderers for these with each test's window, which takes longer than most tests do. */
const UNUSED_FEATURES = ['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup', 'PreloadTopChromeWebUI', 'SpareRendererForSitePerProcess']

export async function launchBrowser(): Promise<Browser> {
  const options = { executablePath: findBrowser(), args: ['--disable-gpu', '--disable-quic'] }
  // Chromium reads only the last list of features, and only a launch tells what Playwright has in its own.
  const first = await chromium.launchServer({ ...options, host: '127.0.0.1' })
  const disabled = first.process().spawnargs.findLast(arg => arg.startsWith('--disable-features=')) ?? '--disable-features='
  await first.kill()
  return chromium.launch({ ...options, args: [...options.args, [disabled, ...UNUSED_FEATURES].join()] })
}

export async function waitForHydration(page: Page) {
  await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false, undefined, { timeout: 90_000 })
}

/**
 * Call it at the top of a test file. Its `open` loads a page, waits for hydration, and fails the test on
 * any warning, error or hydration mismatch in the console. A test takes the ones it expects out of `problems`.
 */
export function useBrowser() {
  let browser: Promise<Browser> | undefined
  afterAll(async () => (await browser)?.close())

  return async function open(url: string, cookies: Record<string, string> = {}) {
    const context = await (await (browser ??= launchBrowser())).newContext()
    await context.addCookies(Object.entries(cookies).map(([name, value]) => ({ name, value, url: new URL(url).origin })))
    const page = await context.newPage()
    const problems: string[] = []
    const requests: string[] = []
    const failedResponses: Response[] = []
    page.on('response', response => response.status() >= 400 && failedResponses.push(response))
    page.on('console', (message) => {
      if (['warning', 'error'].includes(message.type()) && !message.location().url.endsWith('/favicon.ico')) problems.push(message.text())
    })
    page.on('pageerror', error => problems.push(String(error)))
    page.on('request', request => requests.push(request.url()))
    onTestFinished(async () => {
      await context.close()
      expect(problems).toEqual([])
    })

    await page.goto(url)
    await waitForHydration(page)
    /** Polls an element's text. */
    const text = (selector: string) =>
      expect.poll(
        async () => (await page.locator(selector).textContent({ timeout: 1000 }))!.replace(/\s+/g, ' ').trim(),
        { timeout: 20_000 },
      )
    return { page, problems, requests, failedResponses, text }
  }
}
