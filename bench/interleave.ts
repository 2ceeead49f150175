/** Each contender's samples, in the order of the rounds. */
export type Samples<T = number> = Record<string, T[]>

/** Samples each contender once a round. The order turns, so that none always follows the same one. */
export async function interleave<T = number>(contenders: string[], rounds: number, sample: (contender: string, round: number) => Promise<T>) {
  const samples: Samples<T> = Object.fromEntries(contenders.map(name => [name, []]))
  for (let round = 0; round < rounds; round++) {
    for (let place = 0; place < contenders.length; place++) {
      const name = contenders[(place + round) % contenders.length]!
      samples[name]!.push(await sample(name, round))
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
