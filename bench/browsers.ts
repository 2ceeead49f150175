import type { Browser, Page } from 'playwright-core'
import { launchBrowser } from '../test/support/browser.ts'
import type { Counts } from './app/shared/utils/counts.ts'
import { withServers } from './servers.ts'

/** A step in the browser: its time, the work that it caused, and the page's text after it. */
export interface Step extends Counts {
  ms: number
  text: string
}

declare global {
  /** What the pages of `bench/app` offer. */
  interface Window {
    hydration?: Step
    measureChange: (name: string) => Promise<Step>
    measureNavigation: (path: string, text: string) => Promise<number>
  }
}

export interface Tab {
  page: Page
  hydration: Step
  /** How many calls of the API the tab has made. */
  requests: () => number
}

/** Opens a path of the contender's server, for as long as `measure` runs after hydration. */
export type Visit = <T>(contender: string, path: string, measure: (tab: Tab) => Promise<T>) => Promise<T>

/** A new context has an empty cache and a renderer process of its own. Any warning, error or hydration mismatch throws. */
async function inNewTab<T>(browser: Browser, url: string, measure: (tab: Tab) => Promise<T>) {
  const context = await browser.newContext()
  try {
    const page = await context.newPage()
    const problems: string[] = []
    let requests = 0
    page.on(
      'console',
      message =>
        ['warning', 'error'].includes(message.type())
        && !message.location().url.endsWith('/favicon.ico')
        && problems.push(message.text()),
    )
    page.on('pageerror', error => problems.push(String(error)))
    page.on('request', request => request.url().includes('/api/') && requests++)
    await page.goto(url)
    const hydration = await (await page.waitForFunction(() => window.hydration, undefined, { polling: 100 })).jsonValue()
    const result = await measure({ page, hydration: hydration!, requests: () => requests })
    if (problems.length) throw new Error(`${url}:\n${problems.join('\n')}`)
    return result
  }
  finally {
    await context.close()
  }
}

export function withBrowser<T>(contenders: string[], measure: (visit: Visit) => Promise<T>) {
  return withServers({ contenders }, async (urlOf) => {
    const browser = await launchBrowser()
    try {
      return await measure((contender, path, measureTab) => inNewTab(browser, urlOf(contender) + path, measureTab))
    }
    finally {
      await browser.close()
    }
  })
}
