// Checks the files of ./fixture with `nuxt typecheck`, against the built package.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { nuxt } from '../support/nuxt.ts'
import { makeAppWithPackage, removeDir, writeFiles } from '../support/package.ts'
import { sharedTarball } from '../support/tarball.ts'

const fixture = join(import.meta.dirname, 'fixture')
const files = readdirSync(fixture, { recursive: true, encoding: 'utf8' }).filter(file => /\.(?:ts|vue)$/.test(file))

/** A mistake that is added to each file. Its error proves that the file was checked. */
const CANARY = 'void (\'canary\' satisfies 0)\n'
const CANARY_ERROR = /Type '(?:string|"canary")' does not satisfy the expected type '0'/

function withCanary(file: string) {
  const code = readFileSync(join(fixture, file), 'utf8')
  return file.endsWith('.vue') ? code.replace('</script>', `${CANARY}</script>`) : code + CANARY
}

let root: string
let errors: string[]

beforeAll(async () => {
  root = await makeAppWithPackage(await sharedTarball())
  await writeFiles(root, Object.fromEntries(files.map(file => [file, withCanary(file)])))
  const output = await nuxt(root, ['typecheck']).catch(String)
  errors = [...new Set(output.split('\n').filter(line => line.includes('error TS')))]
})
afterAll(() => removeDir(root))

it.each(files)('%s has the types that it states', (file) => {
  expect(errors.filter(error => error.startsWith(file))).toEqual([expect.stringMatching(CANARY_ERROR)])
})

it('finds no error in any other file', () => {
  expect(errors.filter(error => !files.some(file => error.startsWith(file)))).toEqual([])
})
