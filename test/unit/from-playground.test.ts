import { describe, expect, it } from 'vitest'
import { defineCacheStore, defineDataStore, defineListStore } from '../../src/runtime/index.ts'
import { expectCode } from '../support/unit.ts'

describe('a list whose row store is named inside a function', () => {
  it('can be defined before that store, as when their files import each other', async () => {
    const useLists = defineListStore(() => useRows(), () => [{ id: 1, name: 'row' }])
    const useRows = defineDataStore(() => {})
    const list = await useLists().load('all')
    expect(list.items[0]).toBe(useRows().get(1))
    expect(useRows().peek(1)).toEqual({ id: 1, name: 'row' })
  })

  it('refuses at its first use a function that returns no data store', () => {
    for (const useRows of [defineCacheStore(() => ({})), () => undefined]) {
      const useLists = defineListStore(() => useRows(), () => [], undefined, { name: 'todos' })
      expectCode(() => useLists().get('all'), 'not-a-data-store', '"todos"')
    }
  })
})
