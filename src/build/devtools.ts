import { addPlugin } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { addDevtoolsTab } from './devtools-tab'

/** Shows the stores in Nuxt DevTools and in Vue DevTools. */
export function addDevtools(nuxt: Nuxt, runtimeDir: string): void {
  addPlugin(`${runtimeDir}/dev/devtools.server`)
  addPlugin(`${runtimeDir}/dev/devtools.client`)
  addDevtoolsTab(nuxt, runtimeDir)

  // Vite does not look for imports in an installed package, and the app may not be able to resolve ours by name.
  const optimizeDeps = nuxt.options.vite.optimizeDeps ??= {}
  ;(optimizeDeps.include ??= []).push('nuxt-cache-store > @vue/devtools-api')
}
