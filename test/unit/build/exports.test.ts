// @vitest-environment node
import { expect, it, onTestFinished } from 'vitest'
import { scanExports } from '../../../src/build/scan-exports.ts'
import { makeTempDir, removeDir, writeFiles } from '../../support/package.ts'

/** The names that the first file gives. */
async function scan(files) {
  const dir = await makeTempDir()
  onTestFinished(() => removeDir(dir))
  await writeFiles(dir, files)
  return (await scanExports(`${dir}/${Object.keys(files)[0]}`)).map(({ as, type }) => type ? `type ${as}` : as)
}

it.each([
  ['export const LIMITS = { gcTime: 1, max: 2 }\nexport const useA = 1', ['LIMITS', 'useA']],
  ['export const a = f(1, 2), b = [3, 4], c = <T,>(x: T) => x', ['a', 'b', 'c']],
  ['export const { a, b: c, d = 1, e: [f], ...rest } = g', ['a', 'c', 'd', 'f', 'rest']],
  ['const a = 1; type T = 1; export { a as b, type T, a as "no name" }', ['b', 'type T']],
  ['// export const a = 1\n/* export const b = 1 */ export const c = "export const d = 1" + `\nexport const e = 1`', ['c']],
  ['\uFEFFexport const a = 1\r\nexport let größe = 2\r\n', ['a', 'größe']],
  ['export function a(): void\nexport function a(b?) {}\nexport async function* c() {}', ['a', 'c']],
  ['export class A {}\nexport enum B {}\nexport interface C {}\nexport type D = 1', ['A', 'type A', 'B', 'type B', 'type C', 'type D']],
  ['export { a as b } from "./other"\nexport * as all from "./other"', ['b', 'all']],
  ['const a = 1; export { a as default }', ['useFile']],
])('finds the exports of %j', async (code, names) => {
  expect(await scan({ 'use-file.ts': code })).toEqual(names)
})

it('follows export * to files and folders, around a circle, and leaves their defaults out', async () => {
  expect(await scan({
    'use-team/index.js': 'export * from "../b.js"\nexport * from "../c"\nexport const own = <p />\nexport default 1',
    'b.ts': 'export * from "./use-team"\nexport const b: number = 1, own = 2\nexport default 1',
    'c/index.ts': 'export type * from "./d"',
    'c/d.ts': 'export interface D {}',
  })).toEqual(['own', 'useTeam', 'b', 'type D'])
})

it.each([
  ['export const = 1', 'Unexpected token'],
  ['export * from "./gone"', '"./gone" was not found'],
])('refuses %j, and names the file', async (code, reason) => {
  await expect(scan({ 'a.ts': code })).rejects.toThrow(new RegExp(`unreadable-exports: .*a\\.ts cannot be read: ${reason}`))
})
