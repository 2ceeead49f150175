import { cp, mkdir, readFile, rename, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { makeScratchDir, removeDir } from './package.ts'
import { projectRoot } from './processes.ts'

export type ScratchApp = Awaited<ReturnType<typeof copyApp>>

/**
 * Copies an app into `.tmp/`, where a test may edit and build it. `parts` are the paths to copy from `source`.
 * The copy loads the module from this checkout.
 */
export async function copyApp(source: string, parts = ['.']) {
  const root = await makeScratchDir()
  for (const part of parts) await cp(join(projectRoot, source, part), join(root, part), { recursive: true })

  async function write(path: string, content: string) {
    await mkdir(dirname(join(root, path)), { recursive: true })
    // In one step, so that a dev server never reads a half-written file.
    await writeFile(`${root}.saving`, content)
    await rename(`${root}.saving`, join(root, path))
  }

  async function edit(path: string, from: string | RegExp, to: string) {
    const before = await readFile(join(root, path), 'utf8')
    const after = before.replace(from, () => to)
    if (after === before) throw new Error(`${path} has no ${from}`)
    await write(path, after)
  }

  await edit('nuxt.config.ts', /'[./]+src\/module'/, JSON.stringify(join(projectRoot, 'src/module')))
  return { root, write, edit, remove: () => removeDir(root) }
}

/** The warnings and errors in a dev server's log, without the one that Vite gives for Nuxt's own config in every app. */
export function complaintsIn(log: string, pattern = /warn|error|\[nuxt-cache-store\]/i) {
  return log.split('\n').filter(line => pattern.test(line) && !line.includes('css.devSourcemap'))
}
