import { mkdir, writeFile } from 'node:fs/promises'
import { projectRoot, run } from '../test/support/processes.ts'
import { bundle } from './bundle.ts'
import { interleave } from './interleave.ts'

const bundlePath = `${projectRoot}/.tmp/bench-browser.mjs`

export async function writeBrowserBundle() {
  await mkdir(`${projectRoot}/.tmp`, { recursive: true })
  await writeFile(bundlePath, await bundle('export * from "./src/runtime/index"', 'client'))
}

async function sample(contender: string, work: string) {
  return JSON.parse(await run(process.execPath, ['--expose-gc', 'bench/worker.ts', bundlePath, contender, work], { env: { NODE_ENV: 'production' } }))
}

/** One operation with the browser's bundle, each sample in a new process. */
export function measureOperation(operation: string, rounds: number) {
  return interleave(['ours', 'vue-cache-store', 'pinia'], rounds, contender => sample(contender, operation))
}

/** How many times as long each step takes with 20,000 records as with 2,000. */
export async function measureScaling(rounds: number) {
  const samples = await interleave<Record<string, number>>(['2000', '20000'], rounds, size => sample('ours', size))
  return (step: string) => Object.fromEntries(Object.entries(samples).map(([size, list]) => [size, list.map(one => one[step]!)]))
}
