import { expect, it } from 'vitest'
import { failedChecks } from '../../src/runtime/compatibility/check.ts'
import { getterChecks } from '../../src/runtime/compatibility/vue-getters.ts'

it('passes the build\'s checks of what a source needs', () => {
  expect(failedChecks(getterChecks)).toEqual([])
})
