import { mkdir, rename } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { nuxt } from '../test/support/nuxt.ts'
import { makeAppWithPackage, removeDir } from '../test/support/package.ts'
import { projectRoot } from '../test/support/processes.ts'

const appRoot = `${projectRoot}/bench/app`
export const scratchDir = `${projectRoot}/.tmp/bench`
const packageUser = `${scratchDir}/packed`

export const builds = {
  /** `bench/app` with the module. */
  ours: () => nuxt(appRoot, ['build'], { BENCH_BUILD: 'ours' }),
  /** `bench/app` without it. */
  peers: () => nuxt(appRoot, ['build'], { BENCH_BUILD: 'peers' }),
  /** The tarball, unpacked where a user's install would put it. */
  async package() {
    await removeDir(packageUser)
    await mkdir(scratchDir, { recursive: true })
    await rename(await makeAppWithPackage(), packageUser)
  },
}

export type Build = keyof typeof builds

export const isOurs = (contender: string) => contender.startsWith('ours')

export const serverEntry = (contender: string) => `${appRoot}/.output/${isOurs(contender) ? 'ours' : 'peers'}/server/index.mjs`

export const packedCore = () => createRequire(`${packageUser}/`).resolve('nuxt-cache-store/core')
