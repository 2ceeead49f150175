import type { Samples } from './interleave.ts'

/** The median of some rounds, and the range in which the median of many more would lie. */
export interface Figure {
  value: number
  low: number
  high: number
}

const ascending = (values: number[]) => values.toSorted((a, b) => a - b)

export function median(values: number[]) {
  const sorted = ascending(values)
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2
}

/**
 * How many values can go from each end, if the rest must hold the true median nine times in ten.
 * Each value is below it by an even chance, so this needs no assumption about their distribution.
 */
function spareAtEachEnd(count: number) {
  let chance = 0.5 ** count
  for (let spare = 0, tail = chance; ; spare++) {
    chance *= (count - spare) / (spare + 1)
    if ((tail += chance) > 0.05) return spare
  }
}

export function figureOf(values: number[]): Figure {
  const sorted = ascending(values)
  const spare = spareAtEachEnd(sorted.length)
  return { value: median(sorted), low: sorted[spare]!, high: sorted.at(-1 - spare)! }
}

/** From the ratio of each round that both took part in, which a slow spell of the machine moves least. */
export function ratio(samples: Samples, contender: string, base: string): Figure {
  const ofBase = samples[base]!
  return figureOf(samples[contender]!.slice(0, ofBase.length).map((value, round) => value / ofBase[round]!))
}

/** The contender with the lowest median. */
export function best(samples: Samples, contenders: string[]) {
  return contenders.toSorted((a, b) => median(samples[a]!) - median(samples[b]!))[0]!
}
