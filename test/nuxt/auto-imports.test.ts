import * as core from 'nuxt-cache-store/core'
import { expect, it } from 'vitest'

it.each(Object.entries({ defineDataStore, inBatches, onEntryMounted, indexBy }))('auto-imports %s', (name, imported) => {
  expect(imported).toBe(core[name])
})

it('lets an app keep its own groupBy', () => {
  expect(core.groupBy).toBeTypeOf('function')
  expect(groupBy()).toBe('the app\'s own')
})
