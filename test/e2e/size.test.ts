import { expect, it } from 'vitest'
import { measureSizes } from '../../bench/size.ts'

it('stays within the size limits, with no wording and no server code', async () => {
  const limited = (await measureSizes()).filter(({ limit }) => limit)
  expect(limited).toHaveLength(4)
  for (const { bytes, limit, code } of limited) {
    expect(bytes).toBeLessThanOrEqual(limit)
    expect(code).not.toMatch(/Fix: |no-request|SSR_SETTERS|unctx/)
  }
  expect(limited[0].code).not.toMatch(/record-not-found|pinia-id-clash|AbortController|not-in-batch|reserved-member|bad-source/)
})

it('ships the code of lists and of an option only where they are used', async () => {
  const [, readme, list, everything] = await measureSizes()
  const parts = { limits: /onUpdated/, freshness: /visibilitychange/, timeout: /Gateway Timeout/, lists: /bad-page/ }
  const partsOf = ({ code }) => Object.keys(parts).filter(part => parts[part].test(code))
  expect([readme, list, everything].map(partsOf)).toEqual([[], ['freshness', 'lists'], Object.keys(parts)])
})
