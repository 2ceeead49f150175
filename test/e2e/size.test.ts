import { expect, it } from 'vitest'
import { measureSizes } from '../../bench/size.ts'

it('stays within the size limits, with no wording and no server code', async () => {
  const limited = (await measureSizes()).filter(({ limit }) => limit)
  expect(limited).toHaveLength(2)
  for (const { bytes, limit, code } of limited) {
    expect(bytes).toBeLessThanOrEqual(limit)
    expect(code).not.toMatch(/Fix: |no-request|SSR_SETTERS|unctx/)
  }
  expect(limited[0].code).not.toMatch(/record-not-found|pinia-id-clash|AbortController|not-in-batch|reserved-member|bad-source/)
})
