import { expect, it } from 'vitest'
import { figureOf, ratio } from '../../bench/statistics.ts'

const oneTo = (count: number) => Array.from({ length: count }, (_, index) => count - index)

it.each([
  [1, { value: 1, low: 1, high: 1 }],
  [4, { value: 2.5, low: 1, high: 4 }],
  [7, { value: 4, low: 1, high: 7 }],
  [8, { value: 4.5, low: 2, high: 7 }],
  [11, { value: 6, low: 3, high: 9 }],
])('leaves out the extremes of %i rounds only as far as the median stays between the rest', (count, figure) => {
  expect(figureOf(oneTo(count))).toEqual(figure)
})

it('takes a ratio round by round, from the rounds that both contenders had', () => {
  const samples = { long: [2, 30, 400, 5000], short: [1, 10, 100] }
  expect(ratio(samples, 'long', 'short')).toEqual({ value: 3, low: 2, high: 4 })
  expect(ratio(samples, 'short', 'long').value).toBe(1 / 3)
})
