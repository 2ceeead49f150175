import { addPlugin } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'

/** Adds the inspector to the browser's bundle. */
export function addDevtools(nuxt: Nuxt, runtimeDir: string): void {
  addPlugin(`${runtimeDir}/dev/devtools.client`)

  // Vite does not look for imports in an installed package, and the app may not be able to resolve ours by name.
  const optimizeDeps = nuxt.options.vite.optimizeDeps ??= {}
  ;(optimizeDeps.include ??= []).push('nuxt-cache-store > @vue/devtools-api')
}
