import { readdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import type * as Kit from '@vue/devtools-kit'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { useBrowser } from '../support/browser.ts'
import { serveWithDevtools } from '../support/nuxt-devtools.ts'
import { nuxt } from '../support/nuxt.ts'
import { npmInstall } from '../support/package.ts'
import type { RunningServer } from '../support/processes.ts'
import { complaintsIn, copyApp } from '../support/scratch-app.ts'
import type { ScratchApp } from '../support/scratch-app.ts'
import { devtoolsTabTests } from './suites/devtools-tab.ts'

declare const backEnd: typeof Kit

const open = useBrowser()
const inspectorId = 'nuxt-cache-store'
let app: ScratchApp

beforeAll(async () => {
  app = await copyApp('test/fixtures/devtools')
  // In this app alone: Nuxt turns DevTools on in every app that can resolve it. Its peers are the project's.
  await app.write('package.json', JSON.stringify({ private: true, type: 'module' }))
  await npmInstall(app.root, ['--legacy-peer-deps', '@nuxt/devtools@3.4.4'])
})
afterAll(() => app?.remove())

/** Text that minifying keeps, from the tab, the inspector, their model, the DevTools API and hot reload. */
const developmentOnly = [
  'Clear every store',
  'read by a live effect',
  'cacheStoreReport',
  'onBatch',
  'Search stores and ids',
  'from the server',
  'not read yet',
  'devtools-plugin:setup',
  'Reloading the page',
]

describe('under nuxt dev', () => {
  let server: RunningServer
  beforeAll(async () => {
    server = await serveWithDevtools(app.root)
  })
  afterAll(() => server?.stop())

  async function openInspector() {
    const opened = await open(server.url)
    const { page } = opened
    await page.evaluate(() => backEnd.toggleHighPerfMode(false))

    const tree = () =>
      page.evaluate(
        inspectorId => backEnd.devtools.api.getInspectorTree({ inspectorId, filter: '' }),
        inspectorId,
      ) as Promise<Kit.CustomInspectorNode[]>
    const node = async (label: string) => (await tree()).flatMap(store => [store, ...store.children!]).find(node => node.label === label)!
    const outline = async () =>
      (await tree())
        .flatMap(store => [store, ...store.children!])
        .map(({ label, tags }) => [label, ...tags!.map(tag => tag.label)].join(' | '))
    async function act(icon: string, label: string) {
      await page.evaluate(
        ([id, icon, nodeId]) =>
          backEnd
            .getInspectorNodeActions(id!)!
            .find(action => action.icon === icon)!
            .action(nodeId!),
        [inspectorId, icon, (await node(label)).id],
      )
    }
    return { ...opened, node, outline, act }
  }

  it('lists stores, use counts and ids, and marks those from the server', async () => {
    const { page, outline } = await openInspector()
    await page.click('#add')
    expect(await outline()).toEqual([
      'counter | ids: 3 | uses: 1', '"shown" | server', '"unread" | server | dormant', '"later"',
      'useDraft | ids: 1 | uses: 1', '1 | server',
      'people | ids: 2 | uses: 3', '"ada" | server', '"bob" | server',
    ])
    expect(complaintsIn(server.log())).toEqual([])
  })

  it('sends the UI new values and new ids by itself', async () => {
    const { page, node } = await openInspector()
    const sent = await page.evaluateHandle(async ({ inspectorId, nodeId }) => {
      const { api, ctx } = backEnd.devtools
      const last: Record<string, unknown> = {}
      ctx.hooks.hook('sendInspectorStateToClient' as never, ((payload: { inspectorId: string }) => last[`state of ${payload.inspectorId}`] = payload) as never)
      ctx.hooks.hook('sendInspectorTreeToClient' as never, ((payload: { inspectorId: string }) => last[`tree of ${payload.inspectorId}`] = payload) as never)
      ctx.hooks.callHook(
        'customInspectorSelectNode' as never,
        ...([{ inspectorId, nodeId, plugin: { descriptor: { app: ctx.state.activeAppRecord!.app } } }] as never),
      )
      await api.getInspectorState({ inspectorId, nodeId })
      return last
    }, { inspectorId, nodeId: (await node('"shown"')).id })
    const last = (what: string) => expect.poll(async () => JSON.stringify((await sent.jsonValue())[`${what} of ${inspectorId}`] ?? ''), { timeout: 20_000 })

    await last('state').toContain('{"key":"double","value":10,"objectType":"computed"}')
    await page.click('#double')
    await last('state').toContain('{"key":"double","value":12,"objectType":"computed"}')
    await page.click('#add')
    await last('tree').toContain('later')
  })

  it('removes an entry, clears a store, and clears them all', async () => {
    const { page, text, outline, act } = await openInspector()
    await page.click('#double')
    await page.fill('input', 'Changed')
    await act('delete', '"shown"')
    await text('#double').toBe('10')
    expect(await outline()).toContain('"unread" | server | dormant')

    await act('delete', 'counter')
    expect((await outline()).slice(0, 3)).toEqual(['counter | ids: 1 | uses: 1', '"shown"', 'useDraft | ids: 1 | uses: 1'])
    expect(await page.inputValue('input')).toBe('Changed')

    await page.evaluate(id => backEnd.getInspectorActions(id)![0]!.action(), inspectorId)
    expect(await page.inputValue('input')).toBe('Hello')
  })

  it('invalidates an entry', async () => {
    const { page, text, act } = await openInspector()
    const before = await page.textContent('#ada')
    await act('refresh', '"ada"')
    await text('#ada').not.toBe(before)
  })

  it('serves all the text that production must lack', async () => {
    const { requests } = await open(server.url)
    const scripts = await Promise.all(requests.filter(url => /\/runtime\/|devtools|deps/.test(url)).map(async url => (await fetch(url)).text()))
    expect(developmentOnly.filter(text => scripts.some(script => script.includes(text)))).toEqual(developmentOnly)
  })

  devtoolsTabTests(() => server.url, 3)
})

it('leaves the tab, the inspector and hot reload out of a production build', async () => {
  await nuxt(app.root, ['build'])
  const files = (await readdir(join(app.root, '.output'), { recursive: true, withFileTypes: true }))
    .filter(file => file.isFile() && /\.m?js$/.test(file.name))
    .map(file => join(file.parentPath, file.name))
    // Nitro copies whole packages there, and Pinia and Vue Router depend on the DevTools API.
    .filter(path => !path.includes('/server/node_modules/'))
  const code = (await Promise.all(files.map(file => readFile(file, 'utf8')))).join('\n')
  expect(code.includes('[nuxt-cache-store]')).toBe(true)
  expect(developmentOnly.filter(text => code.includes(text))).toEqual([])
})
