// Changes an internal of Nuxt, Nitro or Vue in a copy of a built server, and leaves the module's code in it as it is.
import { cp, glob, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { findPackage } from '../../../src/build/check-libraries.ts'
import { getAs } from '../../support/fixture.ts'
import { rename, replace } from '../../support/library-copy.ts'
import type { Change } from '../../support/library-copy.ts'
import { serveBuild } from '../../support/nuxt.ts'
import { makeTempDir, removeDir } from '../../support/package.ts'
import { projectRoot } from '../../support/processes.ts'
import { loadAsManyUsers } from './isolation.ts'

/** The library and the internal that the refusal must name, the change, and a page that shows it. */
type Case = [library: string, internal: string, change: Change, path?: string]

const both = (first: Change, second: Change): Change => code => second(first(code))

export const changesOfNuxt: Case[] = [
  ['Nuxt', 'nuxtApp._scope', replace(/\b_scope(?=: effectScope|\.)/, '_pluginScope')],
  ['Nuxt', 'ssrContext.~payloadReducers', replace(/(?<!\bcontext)\["~payloadReducers"\]/, '["~reducers"]')],
  ['Nuxt', 'vueApp.$nuxt', replace(/(?<=vueApp, ")\$nuxt|(?<=appContext\.app\.)\$nuxt/, '$$nuxtApp')],
  ['Nuxt', 'its context in unctx', replace(/getContext\(id, /, 'getContext("nuxt:" + id, ')],
  ['Nuxt', 'the current component', code => code.replace(
    /function tryUseNuxtApp\(id\) \{/,
    'import * as plainVue from "vue";\n$& if (plainVue.getCurrentInstance()) return plainVue.getCurrentInstance().appContext.app.$$nuxt;',
  )],
  ['@pinia/nuxt', 'defineStore', replace(/wrapPinia\((\w+)\)\.defineStore/, '$1.defineStore')],
]

export const changesOfNitro2: Case[] = [
  ['Nitro', 'event.context._nitro.routeRules', replace(/(?<!"event\.)context\._nitro\b/, 'context._internal')],
  ['Nitro', 'event.context.cache', replace(/\bcontext\.cache = /, 'context.cached = ')],
  ['Nitro', 'event.context.waitUntil', replace(/(?<=event\.context\.)waitUntil(?=\)|\(promise)/, 'extend')],
  ['Nitro', 'nitroApp.h3App.handler', both(replace(/(?<=hooks,\s+)h3App,/, 'h3: h3App,'), replace(/\.h3App\)/, '.h3)'))],
  ['Nitro', 'nitroApp.h3App.handler', replace(/function toNodeListener\(app\) \{/, '$& app = globalThis.firstApp ??= { ...app };')],
]

export const changesOfNitro3: Case[] = [
  ['Nitro', 'event.context.routeRules', replace(/\bcontext\.routeRules = /, 'context.rules = '), '/cached'],
  ['Nitro', 'h3.~middleware', replace(/(?<!\bh3)\["~middleware"\]|"~middleware"(?= =|;)/, '["~layers"]')],
]

/** The internals whose checks guard no leak. */
const ONLY_WARNED_OF = ['nuxtApp._scope', 'ssrContext.~payloadReducers', 'vueApp.$nuxt', 'event.context.cache', 'event.context.waitUntil', 'h3.~middleware']

const OWN_FILES = 'server/{*,!(node_modules)/**/*}.mjs'

async function serveChanged(output: string, files: string, ...changes: Change[]) {
  const copy = await makeTempDir()
  onTestFinished(() => removeDir(copy))
  await cp(output, copy, { recursive: true, verbatimSymlinks: true })
  const unused = new Set(changes)
  for await (const file of glob(files, { cwd: copy })) {
    const code = await readFile(join(copy, file), 'utf8')
    for (const change of unused) if (change(code) !== code) unused.delete(change)
    await writeFile(join(copy, file), changes.reduce((changed, change) => change(changed), code))
  }
  if (unused.size) throw new Error('The server no longer has what this test changes.')
  const server = await serveBuild(copy)
  onTestFinished(server.stop)
  return server
}

async function expectRefusals(server: Awaited<ReturnType<typeof serveChanged>>, library: string, internal: string, path = '/plain') {
  for (const user of ['user-1', 'user-2']) expect((await getAs(user, server.url + path)).status).toBe(500)
  const refusal = new RegExp(`unsupported-\\w+: ${library} \\d\\S+ has changed (.+\\(affects .+\\))\\. Fix: .+ works\\.`)
  await expect.poll(() => refusal.exec(server.log())?.[1] ?? server.log()).toContain(internal)
  expect(server.log()).toMatch(refusal)
  // The library itself still works.
  expect((await fetch(`${server.url}/api/people`)).status).toBe(200)
}

export function changedServerTests(output: () => string, cases: Case[]) {
  const onlyWarns = ([, internal]: Case) => ONLY_WARNED_OF.includes(internal)

  it.each(cases.filter(onlyWarns))('warns once, and keeps users apart, when %s has changed %s', async (library, internal, change) => {
    const server = await serveChanged(output(), OWN_FILES, change)
    const { pages, leaks } = await loadAsManyUsers(server.url, 50)
    expect([leaks, pages.every(page => page.status === 200)]).toEqual([0, true])
    expect(server.log().split('\n').filter(line => line.includes(`${library} `) && line.includes(`has changed ${internal}`))).toHaveLength(1)
  })

  it.each(cases.filter(found => !onlyWarns(found)))('refuses every page, by name, when %s has changed %s', async (library, internal, change, path) => {
    await expectRefusals(await serveChanged(output(), OWN_FILES, change), library, internal, path)
  })
}

export function nitroVersionTest(output: () => string) {
  it('names the version of Nitro that is installed, which Nitro itself can get wrong', async () => {
    const [, , change] = changesOfNitro2[0]!
    const server = await serveChanged(output(), OWN_FILES, change)
    await getAs('user-1', `${server.url}/plain`)
    await expect.poll(server.log).toContain(`Nitro ${(await findPackage('nitropack', [projectRoot]))!.version} has changed`)
  })
}

export function changedVueAfterBuildTest(output: () => string) {
  it('refuses every page, by name, when the server runs on another Vue than the build checked', async () => {
    await expectRefusals(await serveChanged(output(), 'server/chunks/**/vue.mjs', rename('sub')), 'Vue', 'link.sub')
  })
}

export function harmlessChangesTest(output: () => string) {
  it('keeps users apart and shows errors, when the internals that have no check have changed', async () => {
    const { url } = await serveChanged(
      output(),
      OWN_FILES,
      replace(/(?<!url\.includes\(")\/__nuxt_(island|error)\b/, '/__part_$1'),
      replace(/(?<=app\.options\.)onError\b|\bonError(?=: \(error, event\))/, 'handleError'),
      replace(/__h3_error__(?!" in value\.)/, '__http_error__'),
    )
    const { pages, leaks } = await loadAsManyUsers(url, 100)
    expect([leaks, pages.every(page => page.status === 200)]).toEqual([0, true])
    expect((await getAs('user-1', `${url}/island`)).main).toBe('0 island')
    const failed = await getAs('user-1', `${url}/context/helper?as=user-1&fail=1`)
    expect([failed.status, failed.html.includes('Gone for user-1')]).toEqual([410, true])
  })
}
