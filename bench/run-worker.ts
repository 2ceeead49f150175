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

/** Node's arguments for a file of `workers`, which gets the packed core's URL and then `args`. */
function commandOf(worker: string, args: string[]) {
  const flags = ['--expose-gc', ...options.profile ? profilerFlags([worker, ...args].join(' ')) : []]
  return [...flags, `${import.meta.dirname}/workers/${worker}.ts`, pathToFileURL(packedCore()).href, ...args]
}

/** Runs a worker in a new process. Gives the JSON that it prints. */
export async function runWorker<T>(worker: string, args: string[]): Promise<T> {
  return JSON.parse(await run(process.execPath, commandOf(worker, args), { env: { NODE_ENV: 'production' } }))
}
