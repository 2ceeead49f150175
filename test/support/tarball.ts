// The packed module. The first test file that needs it packs it, and the others of the run wait for that one.
import { existsSync } from 'node:fs'
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { inject, vi } from 'vitest'
import { packTarball } from './package.ts'

/** The path of the tarball. */
export async function sharedTarball(): Promise<string> {
  const folder = join(inject('runFolder'), 'tarball')
  const outcome = join(folder, 'outcome.json')
  // Only one process can make the folder.
  if (await mkdir(folder).then(() => true, () => false)) {
    const result = await packTarball(folder).then(path => ({ path }), error => ({ error: String(error) }))
    await writeFile(`${outcome}.saving`, JSON.stringify(result))
    await rename(`${outcome}.saving`, outcome)
  }
  await vi.waitUntil(() => existsSync(outcome), { timeout: 900_000, interval: 200 })
  const { path, error } = JSON.parse(await readFile(outcome, 'utf8'))
  if (error) throw new Error(error)
  return path
}
