import { effort } from './options.ts'

/** Each contender's samples, in the order of the rounds. */
export type Samples<T = number> = Record<string, T[]>

export const FEWEST_ROUNDS = 3

/** Counts as many rounds as fit in the time, so that a run takes about as long on any machine. `--quick` has one. */
export function* roundsWithin(seconds: number) {
  let last = performance.now()
  const end = last + effort(seconds, 0) * 1000
  for (let round = 0; round < effort(FEWEST_ROUNDS, 1) || 2 * performance.now() - last < end; round++) {
    last = performance.now()
    yield round
  }
}

/**
 * Samples each contender once a round. The order turns, so that none always follows the same one.
 * After the fewest rounds, only those go on that `goesOn` accepts.
 */
export async function interleave<T = number>(
  contenders: string[],
  seconds: number,
  sample: (contender: string) => Promise<T>,
  goesOn: (contender: string, samples: Samples<T>) => boolean = () => true,
) {
  const samples: Samples<T> = Object.fromEntries(contenders.map(name => [name, []]))
  for (const round of roundsWithin(seconds)) {
    if (round === FEWEST_ROUNDS) contenders = contenders.filter(name => goesOn(name, samples))
    for (let place = 0; place < contenders.length; place++) {
      const name = contenders[(place + round) % contenders.length]!
      samples[name]!.push(await sample(name))
    }
  }
  return samples
}

/** One figure out of samples that hold several. */
export function pick<T>(samples: Samples<T>, read: (sample: T) => number): Samples {
  return Object.fromEntries(Object.entries(samples).map(([name, list]) => [name, list.map(read)]))
}

/** Makes a check that throws when a contender's output for a step is not the first contender's. */
export function createOutputCheck() {
  const outputs = new Map<string, { contender: string, output: string }>()
  return (step: string, contender: string, output: string) => {
    if (!output) throw new Error(`${step}: ${contender} shows nothing`)
    const first = outputs.get(step) ?? { contender, output }
    outputs.set(step, first)
    if (first.output === output) return
    throw new Error(`${step}: the outputs differ\n${first.contender}: ${first.output.slice(0, 300)}\n${contender}: ${output.slice(0, 300)}`)
  }
}
