import { describe, expect, it, vi } from 'vitest'
import { h, Suspense } from 'vue'
import { defineDataStore, defineListStore } from '../../src/runtime/index.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { settle } from '../support/unit.ts'

const kinds = {
  'a data store': loader => defineDataStore(loader, { name: 'mine', server: false }),
  'a list store': loader => defineListStore(defineDataStore(() => {}), loader, { name: 'mine', server: false }),
}

describe.each(Object.entries(kinds))('%s with server: false', (_kind, define) => {
  const shown = entry => () => h('p', `${entry.status} ${entry.data?.name}`)

  it.each([
    ['get', use => () => shown(use().get(1))],
    ['await load', (use) => {
      const Page = { setup: () => use().load(1).then(async entry => await entry.loadMore?.() ?? shown(entry)) }
      return () => () => h(Suspense, () => h(Page))
    }],
  ])('renders pending with %s, and loads once the page has hydrated', async (_how, setupWith) => {
    const loader = vi.fn(() => ({ items: [], name: 'ada' }))
    const setup = setupWith(define(loader))
    const { html, text, payload } = await startServer().render(setup)
    expect([text, payload.data]).toEqual(['pending undefined', {}])
    const endHydration = openPage(payload)
    const page = hydrate(html, setup)
    const element = page.element.firstChild
    await settle()
    expect([page.text(), loader.mock.calls.length]).toEqual(['pending undefined', 0])
    endHydration()
    await settle()
    expect([page.text(), loader.mock.calls.length, page.element.firstChild === element]).toEqual(['success ada', 1, true])
  })

  it('makes no request on the server for refresh or invalidate', async () => {
    const loader = vi.fn()
    const use = define(loader)
    const status = await startServer().request(async () => {
      const entry = await use().load(1)
      await Promise.all([entry.refresh(), use().invalidate()])
      return entry.status
    })
    expect([status, loader.mock.calls]).toEqual(['pending', []])
  })

  it('is awaited like any other after hydration', async () => {
    openPage({ data: {} })()
    expect((await define(async () => ({ items: [], name: 'ada' }))().load(1)).data.name).toBe('ada')
  })
})
