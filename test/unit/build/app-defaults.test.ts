// @vitest-environment node
import { expect, it } from 'vitest'
import { defaultsModule } from '../../../src/build/app-defaults.ts'

it.each([
  [{ timeout: 5, staleTime: undefined }, '{ timeout: 5 }', []],
  [{ gcTime: 0, max: Infinity }, '{ gcTime: 0, max: Infinity }', ['withLimits']],
  [{ staleTime: 1, max: 2 }, '{ staleTime: 1, max: 2 }', ['withFreshness', 'withLimits']],
])('imports only the code that the defaults %j need', (defaults, written, supports) => {
  const code = defaultsModule(defaults, '/runtime')
  expect(code).toContain(`appDefaults = ${written}`)
  expect(code.match(/(?<=import \{ )\w+/g) ?? []).toEqual(supports)
})
