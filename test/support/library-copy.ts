// A copy of Vue and Pinia in which a test changes an internal, as a later version might.
import { cp, glob, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { makeScratchDir } from './package.ts'
import { projectRoot } from './processes.ts'

const VUE_PARTS = ['reactivity', 'runtime-core', 'runtime-dom', 'server-renderer'].map(name => `@vue/${name}`)

/** The scripts in which each library has its code. */
const SCRIPTS = {
  'Vue': VUE_PARTS.map(name => `${name}/dist/*.{esm-bundler,cjs}.js`),
  'Pinia': ['pinia/dist/pinia.js'],
  'Pinia Colada': ['@pinia/colada/dist/index.mjs'],
}

export type CopiedLibrary = keyof typeof SCRIPTS

/** Changes a script's code. */
export type Change = (code: string) => string

/** Gives a property, a variable or a function another name, wherever it stands. */
export const rename = (name: string): Change =>
  code => code.replace(new RegExp(`(?<![\\w$])${name.replace('$', '\\$')}(?![\\w$])`, 'g'), match => `changed${match}`)

export const replace = (from: RegExp, to: string): Change => code => code.replace(new RegExp(from, 'g'), to)

/** A folder whose node_modules has the copies. Other packages are the project's own. */
export async function copyLibraries() {
  const root = await makeScratchDir()
  await writeFile(join(root, 'package.json'), '{}')
  const [originals, copies] = [projectRoot, root].map(folder => join(folder, 'node_modules'))
  for (const name of ['vue', ...VUE_PARTS, '@vue/test-utils', 'pinia', '@pinia/colada']) {
    await cp(join(originals, name), join(copies, name), { recursive: true })
  }

  /** Makes the changes, and returns a function that undoes them. Throws for a change that finds nothing to change. */
  async function change(library: CopiedLibrary, ...changes: Change[]) {
    const files = await Array.fromAsync(glob(SCRIPTS[library], { cwd: originals }))
    const sources = await Promise.all(files.map(file => readFile(join(originals, file), 'utf8')))
    if (changes.some(apply => sources.every(code => apply(code) === code))) throw new Error(`${library} no longer has what this test changes.`)
    const write = (edit: Change) => Promise.all(files.map((file, index) => writeFile(join(copies, file), edit(sources[index]))))
    await write(code => changes.reduce((changed, apply) => apply(changed), code))
    return async () => void await write(code => code)
  }

  return { root, change }
}
