import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { resolvePath } from '@nuxt/kit'
import { dirname, parse as parsePath } from 'pathe'
import type { Import } from 'unimport'
import { diagnostics, stopBuild } from './diagnostics'
import { findExports } from './find-exports'
import { parseFile } from './syntax'

export const STORE_EXTENSIONS: string[] = ['ts', 'js', 'mts', 'mjs', 'tsx', 'jsx']

/** The name of a default export, as Nuxt gives it: `use-team.ts` and `use-team/index.ts` have `useTeam`. */
function nameOfFile(file: string): string {
  const { name, dir } = parsePath(file)
  const words = (name === 'index' ? parsePath(dir).base : name).split(/[-_. ]+/).filter(Boolean)
  if (words.length < 2) return words[0] ?? name
  return words.map((word, at) => word[0]![at ? 'toUpperCase' : 'toLowerCase']() + word.slice(1)).join('')
}

async function resolveSource(source: string, file: string): Promise<string> {
  const options = { cwd: dirname(file), extensions: STORE_EXTENSIONS.map(extension => `.${extension}`) }
  // TypeScript lets `./a.js` stand for `a.ts`.
  for (const path of [source, source.replace(/\.m?jsx?$/, '')]) {
    const resolved = await resolvePath(path, options)
    if (existsSync(resolved)) return resolved
  }
  return stopBuild(diagnostics['unreadable-exports']({ file, reason: `"${source}" was not found` }))
}

/** An auto-import for each export of the file. `outer` has the files whose `export *` led to it. */
export async function scanExports(file: string, outer: string[] = []): Promise<Import[]> {
  if (outer.includes(file)) return []
  const { program, errors: [error] } = parseFile(file, await readFile(file, 'utf8'))
  if (error) stopBuild(diagnostics['unreadable-exports']({ file, reason: error.message }))

  const imports: Import[] = []
  const starred: Import[] = []
  for (const { name, source, isType, declarationType } of findExports(program)) {
    const type = isType ? { type: true } : {}
    if (name === '*') {
      const inner = await scanExports(await resolveSource(source!, file), [...outer, file])
      starred.push(...inner.filter(found => found.name !== 'default').map(found => ({ ...found, ...type })))
      continue
    }
    const found = { name, as: name === 'default' ? nameOfFile(file) : name, from: file }
    // A name such as `export { a as 'b-c' }` has can be no variable.
    if (!/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(found.as)) continue
    imports.push({ ...found, ...type })
    if (declarationType && !isType) imports.push({ ...found, type: true, declarationType })
  }
  return [...imports, ...starred.filter(({ as }) => !imports.some(own => own.as === as))]
}
