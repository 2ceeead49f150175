import { nextTick } from 'vue'
import { median } from '../statistics.ts'
import { args, core } from './core.ts'

export interface Work {
  title: string
  /** The smaller of the two sizes. */
  size: number
  /** The most that ten times the size may cost, as a multiple. */
  target: number
  /** Sets the scene. `run` is timed to the end of the flush, and `check` throws if its result is wrong. */
  prepare: (size: number) => Scene | Promise<Scene>
}

interface Scene {
  run: () => unknown
  check: () => void
}

export type TimedWork = Omit<Work, 'prepare'> & { ms: number }

async function time({ prepare }: Work, size: number) {
  const { run, check } = await prepare(size)
  await nextTick()
  globalThis.gc!({ type: 'minor' })
  const start = performance.now()
  await run()
  await nextTick()
  const ms = performance.now() - start
  check()
  core.clearCacheStores()
  await nextTick()
  return ms
}

/** Prints the time of each work as JSON. The process's arguments are what to multiply the sizes by, and the repeats. */
export async function timeWorks(works: Work[]) {
  const [factor, repeats] = args.map(Number) as [number, number]
  const timed: TimedWork[] = []
  for (const work of works) {
    globalThis.gc!()
    // The same warm-up for both sizes.
    for (let round = 0; round < 6; round++) await time(work, work.size)
    const samples: number[] = []
    while (samples.length < repeats) samples.push(await time(work, work.size * factor))
    timed.push({ ...work, ms: median(samples) })
  }
  console.log(JSON.stringify(timed))
}
