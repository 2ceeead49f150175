// The playground in Firefox, which Playwright drives over WebDriver BiDi.
import { join } from 'node:path'
import { firefox } from 'playwright-core'
import { expect, it, onTestFinished } from 'vitest'
import { column, eventually, field, issueAt, shownIds } from '../e2e/playground/support/app.ts'
import { waitForHydration } from '../support/browser.ts'
import { nuxt, serveBuild } from '../support/nuxt.ts'
import { copyApp } from '../support/scratch-app.ts'

it('hydrates with no request, saves a dragged card, and loads old data again on a return to the tab', async () => {
  const executablePath = process.env.FIREFOX_PATH
  if (!executablePath) throw new Error('This test needs Firefox. Install firefox-esr and run scripts/test-range, or set FIREFOX_PATH.')
  const browser = await firefox.launch({ channel: 'moz-firefox', executablePath })
  onTestFinished(() => browser.close())
  const app = await copyApp('.', ['nuxt.config.ts', 'playground'])
  onTestFinished(() => app.remove())
  await nuxt(app.root, ['build'])
  const server = await serveBuild(join(app.root, '.output'))
  onTestFinished(() => server.stop())

  const page = await browser.newPage({ viewport: { width: 1360, height: 820 } })
  const problems: string[] = []
  const calls: string[] = []
  page.on('console', message => ['warning', 'error'].includes(message.type()) && problems.push(message.text()))
  page.on('pageerror', error => problems.push(String(error)))
  page.on('request', request => request.url().includes('/api/') && calls.push(`${request.method()} ${new URL(request.url()).pathname}`))
  await page.goto(server.url)
  await waitForHydration(page)

  await field(page, 'Move LAN-30').hover()
  await page.mouse.down()
  const { x, y } = (await issueAt(page, 29).boundingBox())!
  await page.mouse.move(x + 50, y + 10, { steps: 3 })
  await page.mouse.up()
  await eventually(async () => (await shownIds(column(page, 'doing'))).slice(0, 2)).toEqual([30, 29])
  await eventually(() => calls).toEqual(['PATCH /api/issues/30', 'GET /api/workspace'])

  const otherTab = await page.evaluateHandle(() => window.open('/favicon.svg')!)
  await eventually(() => page.evaluate(() => document.visibilityState)).toBe('hidden')
  const headers = { 'content-type': 'application/json' }
  await fetch(`${server.url}/api/issues/29`, { method: 'PATCH', headers, body: JSON.stringify({ title: 'Changed meanwhile' }) })
  // The playground's data is fresh for a minute.
  await page.evaluate(() => {
    const { now } = Date
    Date.now = () => now() + 61_000
  })
  await otherTab.evaluate(tab => tab.close())
  await page.bringToFront()
  await eventually(() => issueAt(page, 29).locator('strong').textContent()).toBe('Changed meanwhile')
  expect((await shownIds(column(page, 'doing'))).slice(0, 2)).toEqual([30, 29])
  expect(problems).toEqual([])
})
