import { describe, expect, it } from 'vitest'
import { ref } from 'vue'
import { cacheStorePlugin, defineCacheStore, defineDataStore, defineListStore, defineRecordStore, defineStoreFamily } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { startServer } from '../support/requests.ts'
import { expectCode, mount } from '../support/unit.ts'

const empty = () => ({})
const flags = (autoMountAndUnMount, autoClearUnused) => ({ autoMountAndUnMount, autoClearUnused })

describe('options', () => {
  it('default to on, but to off for record stores', () => {
    expect(defineCacheStore(empty, { max: 3, name: 'x', hydrate: false, gcTime: 5 })().options()).toStrictEqual(flags(true, true))
    expect(defineStoreFamily(empty)().options()).toStrictEqual(flags(true, true))
    expect(defineRecordStore(empty, empty)().options()).toStrictEqual(flags(false, false))
  })

  it.each(['autoMountAndUnMount', 'autoClearUnused'])('rank %s as app < global < definition < use', (option) => {
    mount(() => () => null, { install: app => app.use(cacheStorePlugin, { [option]: false }) })
    const value = (definition, use) => defineCacheStore(empty, { [option]: definition })({ [option]: use }).options()[option]
    expect(value()).toBe(false)
    defineCacheStore.setGlobalDefaultOptions({ [option]: true })
    expect(value()).toBe(true)
    expect(value(false)).toBe(false)
    expect(value(false, true)).toBe(true)
  })

  it('belong to each handle', () => {
    const use = defineCacheStore(empty)
    const all = [flags(true, true), flags(true, false), flags(false, true), flags(false, false)]
    expect(all.map(options => use(options)).map(handle => handle.options())).toEqual(all)
    use().options().autoClearUnused = false
    expect(use().options()).toEqual(flags(true, true))
    expect(use()).toBe(use())
  })

  it('have global defaults for each define function', () => {
    defineCacheStore.setGlobalDefaultOptions({ autoClearUnused: false })
    defineCacheStore.setGlobalDefaultOptions({ autoMountAndUnMount: false })
    defineRecordStore.setGlobalDefaultOptions({ autoClearUnused: true })
    expect(defineCacheStore.getGlobalDefaultOptions()).toEqual(flags(false, false))
    defineCacheStore.resetGlobalDefaultOptions()
    expect(defineCacheStore.getGlobalDefaultOptions()).toEqual(flags(true, true))
    expect(defineRecordStore.getGlobalDefaultOptions()).toEqual(flags(false, true))
  })

  it('warn when a global default is set during a request, but not at start-up', async () => {
    const { request } = startServer()
    defineCacheStore.setGlobalDefaultOptions({})
    expect(takeWarnings()).toEqual([])
    await request(() => defineCacheStore.setGlobalDefaultOptions({}))
    expect(takeWarnings()).toEqual([expect.stringContaining('] defaults-in-request: ')])
  })
})

describe('bad definitions', () => {
  it.each([
    ['max', -1], ['max', 1.5], ['max', Number.NaN], ['max', '5'], ['max', null],
    ['gcTime', -1], ['gcTime', Number.NaN], ['gcTime', '5'],
    ['name', 5], ['hydrate', 'no'], ['autoClearUnused', 1], ['autoMountAndUnMount', 'yes'],
  ])('are refused for %s: %s', (option, value) => {
    const options = { name: 'limited', [option]: value }
    for (const define of [() => defineCacheStore(empty, options), () => defineStoreFamily(empty, options), () => defineRecordStore(empty, empty, options)]) {
      expectCode(define, 'bad-option', `option ${option} `, `"${options.name}"`)
    }
  })

  it.each([
    ['server', 'no'], ['key', 5], ['where', 'done'], ['where', true], ['sort', 'name'],
    ['maxPages', 0], ['maxPages', 1.5], ['maxPages', '4'],
  ])('of lists are refused for %s: %j, with the options in the creator\'s place', (option, value) => {
    expectCode(() => defineListStore(defineDataStore(empty), () => [], { name: 'board', [option]: value }), 'bad-option', `option ${option} `, '"board"')
  })

  it.each([{ max: 0 }, { max: Infinity }, { gcTime: 0 }, { gcTime: 0.5 }, { gcTime: Infinity }, { max: undefined }])('do not include %o', (options) => {
    expect(defineCacheStore(empty, options)).toBeTypeOf('function')
  })

  it('are refused for a missing function', () => {
    expectCode(() => defineCacheStore('people', () => ({})), 'bad-definition', 'creator', '"unnamed"')
    expectCode(() => defineRecordStore([], empty), 'bad-definition', 'getRecord')
    expectCode(() => defineRecordStore(empty), 'bad-definition', 'creator')
  })

  it.each([[7], ['ab'], [['a', 1]], [() => 1], [ref(1)], [null]])('include the id %s in the place of options', (id) => {
    expectCode(() => defineCacheStore(empty)(id), 'id-as-options', 'useX().get(id)')
  })

  it('warn of an option that has no effect where it is', () => {
    defineCacheStore(empty, { maxx: 1 })({ max: 1 })
    defineCacheStore.setGlobalDefaultOptions({ gcTime: 1 })
    mount(() => () => null, { install: app => app.use(cacheStorePlugin, { toString: 1 }) })
    expect(takeWarnings()).toEqual(['maxx', 'max', 'gcTime', 'toString'].map(option => expect.stringMatching(`unknown-option.* option ${option} `)))
  })
})
