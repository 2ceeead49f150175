import { expect, it } from 'vitest'
import { bundle } from '../../bench/bundle.ts'
import { appWith, measureSizes } from '../../bench/size.ts'

it('stays within the size limits, with no wording and no server code', async () => {
  const limited = (await measureSizes()).filter(({ limit }) => limit)
  expect(limited).toHaveLength(5)
  for (const { bytes, limit, code } of limited) {
    expect(bytes).toBeLessThanOrEqual(limit)
    expect(code).not.toMatch(/Fix: |no-request|SSR_SETTERS|unctx/)
  }
  expect(limited[0].code).not.toMatch(/record-not-found|pinia-id-clash|AbortController|not-in-batch|bad-source/)
})

it('ships the code of lists and of an option only where they are used', async () => {
  const [, readme, list, manual, everything] = await measureSizes()
  const parts = { limits: /onUpdated/, freshness: /visibilitychange/, details: /detailFields/, lists: /bad-page/ }
  const partsOf = ({ code }) => Object.keys(parts).filter(part => parts[part].test(code))
  expect([readme, list, manual, everything].map(partsOf)).toEqual([[], ['freshness', 'lists'], ['limits', 'freshness', 'lists'], Object.keys(parts)])
})

it('leaves the checks of arguments to the server, and keeps those of what an API answers', async () => {
  const everything = appWith('export * from "./src/runtime/index"')
  const ofArguments = ['bad-definition', 'bad-option', 'bad-argument', 'outside-creator', 'async-creator', 'reserved-member', 'not-a-data-store']
  const ofAnswers = ['bad-batch', 'bad-batch-record', 'bad-row', 'bad-page']
  const codesIn = (code: string) => [...ofArguments, ...ofAnswers].filter(name => new RegExp(`["'\`]${name}["'\`](?!:)`).test(code))
  expect(codesIn(await bundle(everything, 'client'))).toEqual(ofAnswers)
  expect(codesIn(await bundle(everything, 'server'))).toEqual([...ofArguments, ...ofAnswers])
})
