// @vitest-environment node
// The check of the first render, against stand-ins for a Nuxt that finds its app in a way that we do not cover.
import { getContext } from 'unctx'
import { expect, it, vi } from 'vitest'
import * as vue from 'vue'
import { startServer } from '../../support/requests.ts'

const nuxt = vi.hoisted(() => ({ tryUseNuxtApp: vi.fn() }))
vi.mock('#app', () => nuxt)

const context = getContext('checked-app')

/** Runs the check in a plugin. `find` stands for `tryUseNuxtApp`, and gets what Nuxt's files import from us. */
async function checkWith(find) {
  vi.resetModules()
  const { isolateNuxtContext } = await import('../../../src/runtime/nuxt/request-context.ts')
  const ours = await import('../../../src/runtime/nuxt/own-component.ts')
  await startServer().request(({ app }) => {
    const nuxtApp = app.$nuxt = { _id: 'checked-app', vueApp: app }
    nuxt.tryUseNuxtApp.mockImplementation(() => find(ours, nuxtApp))
    context.call(nuxtApp, () => isolateNuxtContext(nuxtApp, false))
  })
}

const throughComponent = source => source.getCurrentInstance()?.appContext.app.$nuxt

it('passes a Nuxt that asks our getCurrentInstance and its unctx context', async () => {
  await expect(checkWith(ours => throughComponent(ours) ?? context.tryUse())).resolves.toBeUndefined()
})

it('refuses a Nuxt that keeps its app elsewhere', async () => {
  await expect(checkWith((_ours, kept) => kept)).rejects.toThrow(/unsupported-nuxt.*its context.*isolateNuxt: false/)
})

it('refuses a Nuxt whose files the build has not changed', async () => {
  await expect(checkWith(() => throughComponent(vue) ?? context.tryUse())).rejects.toThrow('the current component')
})
