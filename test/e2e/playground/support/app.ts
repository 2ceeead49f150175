// What a user does in the playground, and what its API says.
import type { Locator, Page } from 'playwright-core'
import { expect } from 'vitest'
import type { Issue, SearchPage, Status } from '../../../../playground/shared/types/board.ts'
import { waitForHydration } from '../../../support/browser.ts'
import type { useBrowser } from '../../../support/browser.ts'
import type { RunningServer } from '../../../support/processes.ts'
import { controlNetwork } from './network.ts'

export type Playground = ReturnType<typeof usePlayground>

export function usePlayground(server: () => RunningServer, open: ReturnType<typeof useBrowser>) {
  const url = (path: string) => server().url + path

  function api(path: string, method = 'GET', body?: unknown, user = 1) {
    const headers = { 'content-type': 'application/json', 'cookie': `user=${user}` }
    return fetch(url(`/api/${path}`), { method, body: JSON.stringify(body), headers })
  }

  async function read<T>(path: string, user = 1) {
    return await (await api(path, 'GET', undefined, user)).json() as T
  }

  async function visit(path: string, user = 1) {
    const tab = await open(url(path), { user: String(user) })
    tab.page.setDefaultTimeout(20_000)
    return { ...tab, network: controlNetwork(tab.page, tab.problems) }
  }

  /** A tab whose event stream connects only when `connect` is called, so that it misses what others do. */
  async function visitUnconnected(path: string, user = 1) {
    const tab = await visit(path, user)
    const { promise, resolve } = Promise.withResolvers<undefined>()
    await tab.page.route('**/news', route => promise.then(() => route.continue()))
    await reload(tab.page)
    return { ...tab, connect: () => resolve(undefined) }
  }

  const savedIssue = async (id: number): Promise<Issue | undefined> => (await read<Issue[]>(`issues?ids=${id}`))[0]

  const foundIds = async (query: string) => (await read<SearchPage>(`search?${query}`)).items.map(issue => issue.id)

  const savedColumn = async (status: Status) => (await read<Issue[]>(`board?status=${status}`)).map(issue => issue.id)

  return { url, api, read, visit, visitUnconnected, savedIssue, savedColumn, foundIds }
}

export const pages = ['/', '/issues', '/issues/1', '/notes']
export const eventually = <T>(read: () => T | Promise<T>) => expect.poll(read, { timeout: 20_000 })

export const entriesOf = (store: string) => `[data-store=${store}] .entries`
export const issueAt = (page: Page, id: number) => page.locator(`[data-issue="${id}"]`)
export const shownIds = (within: Page | Locator) => within.locator('[data-issue]')
  .evaluateAll(rows => rows.map(row => Number(row.getAttribute('data-issue'))))
export const column = (page: Page, status: Status) => page.locator(`[data-status=${status}]`)
export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true })
export const commentBox = (page: Page) => field(page, 'Your comment')

export const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click()
export const scrollToEnd = (page: Page) => page.evaluate(() => window.scrollTo(0, document.body.scrollHeight))
export const switchUser = (page: Page, id: number) => field(page, 'Signed in as').selectOption(String(id))

export async function scrollUntil(page: Page, rows: number) {
  await eventually(async () => {
    const shown = await page.locator('[data-issue]').count()
    if (shown < rows) await scrollToEnd(page)
    return shown
  }).toBeGreaterThanOrEqual(rows)
}

export async function enter(page: Page, label: string, text: string) {
  await field(page, label).fill(text)
  await page.keyboard.press('Enter')
}

export async function goTo(page: Page, name: 'Board' | 'All issues' | 'My notes') {
  await page.locator('nav').getByRole('link', { name }).click()
  await page.getByRole('heading', { name }).waitFor()
}

export async function goToIssue(page: Page, id: number) {
  await goTo(page, 'Board')
  await issueAt(page, id).click()
  await page.getByRole('heading', { name: `LAN-${id}` }).waitFor()
}

export async function reload(page: Page) {
  await page.reload()
  await waitForHydration(page)
}

/** Starts a reload, and stays on the page if the browser asks. Returns whether it asked. */
export async function asksBeforeReload(page: Page) {
  const answer = Promise.withResolvers<boolean>()
  page.once('dialog', dialog => dialog.dismiss().then(() => answer.resolve(dialog.type() === 'beforeunload')))
  page.once('load', () => answer.resolve(false))
  await page.evaluate(() => void setTimeout(() => location.reload()))
  return answer.promise
}

/** Loads the page again, and holds its scripts back until `act` is done. */
export async function beforeHydration(page: Page, act: () => Promise<void>) {
  const scripts = Promise.withResolvers<undefined>()
  await page.route('**/_nuxt/*.js', route => scripts.promise.then(() => route.continue()))
  await page.reload({ waitUntil: 'commit' })
  await act()
  scripts.resolve(undefined)
  await waitForHydration(page)
}

/** Opens the same address in another tab, which shares the cookies and reports to the same `problems`. */
export async function openSecondTab(page: Page, problems: string[]) {
  const tab = await page.context().newPage()
  tab.on('console', message => ['warning', 'error'].includes(message.type()) && problems.push(message.text()))
  tab.on('pageerror', error => problems.push(String(error)))
  await tab.goto(page.url())
  await waitForHydration(tab)
  return tab
}
