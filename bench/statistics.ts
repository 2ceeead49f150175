import type { Samples } from './interleave.ts'

/** A median, and the quartiles around it. */
export interface Figure {
  value: number
  low: number
  high: number
}

function quantile(values: number[], share: number) {
  const sorted = values.toSorted((a, b) => a - b)
  const place = (sorted.length - 1) * share
  const below = sorted[Math.floor(place)]!
  return below + (sorted[Math.ceil(place)]! - below) * (place % 1)
}

export const median = (values: number[]) => quantile(values, 0.5)

/** The median of the rounds' ratios, which a slow spell of the machine moves least. */
export function ratio(samples: Samples, contender: string, base: string): Figure {
  const ratios = samples[contender]!.map((value, round) => value / samples[base]![round]!)
  return { value: median(ratios), low: quantile(ratios, 0.25), high: quantile(ratios, 0.75) }
}

/** The contender with the lowest median. */
export function best(samples: Samples, contenders: string[]) {
  return contenders.toSorted((a, b) => median(samples[a]!) - median(samples[b]!))[0]!
}
