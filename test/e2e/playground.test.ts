import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { useBrowser } from '../support/browser.ts'
import { nuxt, serveBuild, serveDev } from '../support/nuxt.ts'
import type { RunningServer } from '../support/processes.ts'
import { complaintsIn, copyApp } from '../support/scratch-app.ts'
import type { ScratchApp } from '../support/scratch-app.ts'
import type { Issue, Note } from '../../playground/shared/types/board.ts'

const open = useBrowser()
let app: ScratchApp
let server: RunningServer

beforeAll(async () => {
  app = await copyApp('.', ['nuxt.config.ts', 'playground'])
})
afterAll(() => app?.remove())

const pages = ['/', '/issues', '/issues/1', '/notes']
const entries = (store: string) => `[data-store=${store}] .entries`
const evaluations = (store: string) => `[data-store=${store}] .evaluations`
const numberAt = async (page: Page, selector: string) => Number(await page.locator(selector).textContent())
const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 20_000 })
const apiCalls = (requests: string[]) => requests.map(url => new URL(url).pathname).filter(path => path.startsWith('/api/'))
const switchUser = (page: Page, id: number) => page.getByLabel('Signed in as').selectOption(String(id))

function api(path: string, method = 'GET', body?: unknown, user = 1) {
  return fetch(`${server.url}/api/${path}`, { method, body: JSON.stringify(body), headers: { 'content-type': 'application/json', 'cookie': `user=${user}` } })
}

async function issueOf(id: number) {
  const { issues } = await (await api('board')).json() as { issues: Issue[] }
  return issues.find(issue => issue.id === id)!
}

async function enter(page: Page, label: string, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text)
  await page.keyboard.press('Enter')
}

async function goToIssue(page: Page, id: number) {
  await page.getByRole('link', { name: 'Board', exact: true }).click()
  await page.locator(`.columns [data-issue="${id}"]`).click()
  await page.getByRole('heading', { name: `LAN-${id}` }).waitFor()
}

describe('the production build', () => {
  beforeAll(async () => {
    await nuxt(app.root, ['build'])
    server = await serveBuild(join(app.root, '.output'))
  })
  afterAll(() => server?.stop())

  it.each(pages)('hydrates %s with no warning, no API call and no outside request', async (path) => {
    const { requests, text } = await open(server.url + path)
    await text(entries('people')).toBe('8')
    expect(apiCalls(requests)).toEqual([])
    expect(requests.filter(url => !url.startsWith(server.url))).toEqual([])
  })

  it('shows a new name in every place after one evaluation', async () => {
    const { page, text } = await open(server.url)
    const chips = page.locator('[data-person="2"]')
    const places = await chips.count()
    expect(places).toBeGreaterThan(2)
    await text(evaluations('people')).toBe('16')
    const issueEvaluations = await numberAt(page, evaluations('issues'))

    await enter(page, 'Name of Cobalt Heron', 'Violet Stoat')
    await eventually(() => chips.allTextContents()).toEqual(Array.from({ length: places }, () => 'VSViolet Stoat'))
    expect(await page.locator('#__nuxt').textContent()).not.toContain('Cobalt Heron')
    expect(await numberAt(page, evaluations('people'))).toBe(17)
    expect(await numberAt(page, evaluations('issues'))).toBe(issueEvaluations)
  })

  it('shows why the API refused an edit, and restores the text', async () => {
    const { page, text, problems } = await open(server.url)
    await enter(page, 'Name of Jade Lynx', ' ')
    await text('[role=alert]').toContain('A name needs 1 to 40 characters.')
    await eventually(() => page.getByLabel('Name of Jade Lynx').inputValue()).toBe('Jade Lynx')
    expect(problems.splice(0)).toEqual([expect.stringContaining('400')])
  })

  it('moves an edited issue on the board', async () => {
    const { page, text } = await open(`${server.url}/issues/100`)
    await enter(page, 'Title', 'Ship it')
    await page.getByLabel('Status').selectOption('review')
    await page.getByRole('link', { name: 'Board', exact: true }).click()
    await text('[aria-label="In review"] [data-issue="100"] strong').toBe('Ship it')
  })

  it('ends the entry of an issue that is deleted while its row shows', async () => {
    const { page, text } = await open(`${server.url}/issues`)
    await text(entries('issues')).toBe('40')
    await page.getByLabel('Delete LAN-9', { exact: true }).click()
    await page.locator('[data-issue="41"]').waitFor({ state: 'attached' })
    expect(await page.locator('[data-issue="9"]').count()).toBe(0)
    await text(entries('issues')).toBe('40')
    expect((await fetch(`${server.url}/issues/9`)).status).toBe(404)
  })

  it('returns to the board when the open issue is deleted', async () => {
    const { page } = await open(`${server.url}/issues/21`)
    await page.getByRole('button', { name: 'Delete issue' }).click()
    await page.locator('[data-issue="22"]').waitFor()
    expect(await page.locator('[data-issue="21"]').count()).toBe(0)
  })

  it('shows what others changed and deleted after a refetch', async () => {
    const { page, text } = await open(server.url)
    const before = await numberAt(page, entries('issues'))
    await api('issues/10', 'PATCH', { title: 'Changed elsewhere' })
    await api('issues/11', 'DELETE')
    await page.getByRole('button', { name: 'Refetch' }).click()
    await text('[data-issue="10"] strong').toBe('Changed elsewhere')
    expect(await page.locator('[data-issue="11"]').count()).toBe(0)
    await text(entries('issues')).toBe(String(before - 1))
  })

  it('shows none of the earlier user\'s notes after a switch, even before the new ones arrive', async () => {
    const notesOf = async (user: number) => (await (await api('notes', 'GET', undefined, user)).json() as Note[]).map(note => note.text)
    const [earlier, later] = [await notesOf(2), await notesOf(3)]
    expect(earlier).not.toEqual([])
    expect(later).not.toEqual([])
    const { page } = await open(`${server.url}/notes`, { user: '2' })
    const shown = () => page.locator('.note').allInnerTexts()
    const payload = () => page.evaluate(() => JSON.stringify(window.useNuxtApp!().payload.data))
    expect(await shown()).toEqual(earlier)
    expect(await payload()).toContain(earlier[0])

    const answer = Promise.withResolvers<undefined>()
    await page.route('**/api/notes', route => answer.promise.then(() => route.continue()))
    await switchUser(page, 3)
    await eventually(shown).toEqual([])
    expect(await payload()).not.toContain(earlier[0])
    answer.resolve(undefined)
    await eventually(shown).toEqual(later)
  })

  it('drops the earlier user\'s drafts and private comments at a switch', async () => {
    const { assigneeId } = await issueOf(2)
    const { page } = await open(`${server.url}/issues/2`, { user: String(assigneeId) })
    expect(await page.locator('.private').count()).toBe(1)
    const comments = await page.locator('.comment').count()
    await page.getByLabel('Your comment').fill('Not for the next user')

    await switchUser(page, assigneeId % 8 + 1)
    await eventually(() => page.locator('.comment').count()).toBe(comments - 1)
    expect(await page.locator('.private').count()).toBe(0)
    expect(await page.getByLabel('Your comment').inputValue()).toBe('')
    expect(await page.evaluate(() => JSON.stringify(window.useNuxtApp!().payload.pinia))).not.toContain('Not for the next user')
  })

  it('keeps a draft for each issue until it is sent', async () => {
    const { page, text } = await open(`${server.url}/issues/3`)
    const field = page.getByLabel('Your comment')
    await field.fill('Half a thought')
    await goToIssue(page, 4)
    expect(await field.inputValue()).toBe('')
    await goToIssue(page, 3)
    expect(await field.inputValue()).toBe('Half a thought')
    await text('.draft').toBe('draft')

    await page.getByRole('button', { name: 'Comment' }).click()
    await text('.comment:last-of-type p').toBe('Half a thought')
    await eventually(() => field.inputValue()).toBe('')
    expect(await page.locator('.draft').count()).toBe(0)
  })

  it('renders comments with the request\'s cookies', async () => {
    const { assigneeId } = await issueOf(5)
    const htmlFor = async (user: number) => (await fetch(`${server.url}/issues/5`, { headers: { cookie: `user=${user}` } })).text()
    expect(await htmlFor(assigneeId)).toContain('Ask for an early review of #5.</p>')
    expect(await htmlFor(assigneeId % 8 + 1)).not.toContain('Ask for an early review')
  })

  it('requests an issue\'s comments once, and never those that came with the page', async () => {
    const { page, requests } = await open(`${server.url}/issues/5`)
    for (const id of [6, 5, 6]) {
      await goToIssue(page, id)
      expect(await page.locator('.comment').count()).toBeGreaterThan(1)
    }
    expect(apiCalls(requests)).toEqual(['/api/issues/6/comments'])
  })

  it('keeps 60 issues while the whole list scrolls by', async () => {
    const { page, text } = await open(`${server.url}/issues`)
    for (let row = 30; row <= 330; row += 30) {
      await page.locator('.list').evaluate((list, top) => list.scrollTop = top, row * 44)
      await page.locator(`[data-issue="${row + 25}"]`).waitFor({ state: 'attached' })
      await text(entries('issues')).toBe('60')
    }
    expect(await numberAt(page, evaluations('issues'))).toBeGreaterThan(350)
  })

  it.each([
    ['PATCH', 'people/1', { name: 'x'.repeat(41) }, 400],
    ['PATCH', 'people/1', ['name'], 400],
    ['PATCH', 'people/99', { name: 'Nobody' }, 404],
    ['PATCH', 'issues/1', { title: 7 }, 400],
    ['PATCH', 'issues/1', { title: 'Half valid', status: 'toString' }, 400],
    ['PATCH', 'issues/1', { assigneeId: '1' }, 400],
    ['POST', 'issues/1/comments', undefined, 400],
    ['DELETE', 'issues/nope', undefined, 404],
    ['PUT', 'session', { userId: 0 }, 400],
  ])('refuses %s /api/%s with %j, and changes nothing', async (method, path, body, status) => {
    const before = await (await api('board')).text()
    expect((await api(path, method, body)).status).toBe(status)
    expect(await (await api('board')).text()).toBe(before)
  })
})

describe('nuxt dev', () => {
  beforeAll(async () => {
    server = await serveDev(app.root)
  })
  afterAll(() => server?.stop())

  it('logs no warning in the browser or on the server', async () => {
    for (const path of pages) await (await open(server.url + path)).text(entries('people')).toBe('8')

    const { page, text } = await open(server.url)
    await goToIssue(page, 1)
    await page.getByLabel('Your comment').fill('A draft')
    await switchUser(page, 4)
    await eventually(() => page.getByLabel('Your comment').inputValue()).toBe('')
    await page.getByRole('button', { name: 'Delete issue' }).click()
    await text('h1').toBe('Board')
    expect(complaintsIn(server.log())).toEqual([])
  })
})
