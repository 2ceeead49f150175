import { basename, dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { run } from '../test/support/processes.ts'
import { packedCore } from './builds.ts'
import { options } from './options.ts'
import { profilePath } from './profile.ts'

function profilerFlags(name: string) {
  const path = profilePath(name)
  return ['--cpu-prof', '--cpu-prof-dir', dirname(path), '--cpu-prof-name', basename(path)]
}

/** Runs a file of `workers` in a new process, with the packed core's URL and then `args`. Gives the JSON that it prints. */
export async function runWorker<T>(worker: string, args: string[]): Promise<T> {
  const flags = ['--expose-gc', ...options.profile ? profilerFlags([worker, ...args].join(' ')) : []]
  const output = await run(process.execPath, [...flags, `bench/workers/${worker}.ts`, pathToFileURL(packedCore()).href, ...args], { env: { NODE_ENV: 'production' } })
  return JSON.parse(output)
}
