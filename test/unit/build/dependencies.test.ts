// @vitest-environment node
import { readdirSync, readFileSync } from 'node:fs'
import { parseSync } from 'rolldown/utils'
import { expect, it } from 'vitest'
import manifest from '../../../package.json'
import { projectRoot } from '../../support/processes.ts'

/** Nitro bundles its plugins, and gives them its own runtime. A copy of ours would be another Nitro. */
const isOwnRuntimeOfNitro = (file: string, source: string) => /nitro\d-plugin\.ts$/.test(file) && ['nitropack/runtime', 'nitro/app'].includes(source)

const imports = readdirSync(`${projectRoot}/src`, { recursive: true, encoding: 'utf8' })
  .filter(file => file.endsWith('.ts'))
  .flatMap(file => parseSync(file, readFileSync(`${projectRoot}/src/${file}`, 'utf8')).module.staticImports
    .filter(({ moduleRequest }) => !isOwnRuntimeOfNitro(file, moduleRequest.value)))
  .filter(({ moduleRequest }) => !/^(?:[.#]|node:)/.test(moduleRequest.value))
  .map(({ moduleRequest, entries }) => ({
    name: /^(?:@[^/]+\/)?[^/]+/.exec(moduleRequest.value)![0],
    onlyTypes: entries.length > 0 && entries.every(({ isType }) => isType),
  }))

const installedWithUs = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })

it('declares every package that runs as a dependency or a peer', () => {
  const running = imports.filter(({ onlyTypes }) => !onlyTypes).map(({ name }) => name)
  expect(running).toContain('@nuxt/kit')
  expect(running.filter(name => !installedWithUs.includes(name))).toEqual([])
})

it('declares every package that gives only types', () => {
  expect(imports.filter(({ name }) => !installedWithUs.includes(name) && !(name in manifest.devDependencies))).toEqual([])
})
