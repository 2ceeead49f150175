import { median } from './operations.ts'

export type Samples<T = number> = Record<string, T[]>

/** Samples each contender once a round. The order turns, so that none always follows the same one. */
export async function interleave<T = number>(contenders: string[], rounds: number, sample: (contender: string) => Promise<T>) {
  const samples: Samples<T> = Object.fromEntries(contenders.map(name => [name, []]))
  for (let round = 0; round < rounds; round++) {
    for (let place = 0; place < contenders.length; place++) {
      const name = contenders[(place + round) % contenders.length]!
      samples[name]!.push(await sample(name))
    }
  }
  return samples
}

/** The median of the rounds' ratios, which a slow spell of the machine moves least. */
export function ratio(samples: Samples, contender: string, base: string) {
  return median(samples[contender]!.map((value, round) => value / samples[base]![round]!))
}
