// The ends of the supported range: scripts/test-range runs these. A name lists what its target covers.
import { defineConfig } from 'vitest/config'
import { appTestsOn, builtAppTests } from './test/range/app-targets.ts'
import { devtoolsTestsOn } from './test/range/devtools-targets.ts'
import { unitTestsOn } from './test/range/other-vue.ts'
import { vaporTestsOn } from './test/range/vapor/target.ts'

const vue = { lowest: '3.5.25', stopsScopesEarly: '3.5.31', next: '3.6.0-rc.9' }
const pinia3 = { 'pinia': '^3.0.0', '@pinia/nuxt': '^0.11.0', '@pinia/colada': '^1.0.0' }
const pinia4 = { 'pinia': '^4.0.0', '@pinia/nuxt': '^1.0.0', '@pinia/colada': '^1.0.0' }
const vueUse = { '@vueuse/core': '^15.0.0' }
const latest = { nuxt: '^4.0.0', ...pinia4 }
const nitro3 = { ...latest, nitro: '3.0.261103-rc' }
const asNuxt5 = { config: { future: { compatibilityVersion: 5 } }, nitroViteEnvironment: true }
const runtimes = { bun: '^1.5.0', deno: '^2.9.0' }
const isolationOff = { cacheStore: { isolateNuxt: false, isolatePinia: false } }
const devtools3 = { '@nuxt/devtools': '3.4.4' }
// Without a package of its own pages, DevTools 4 fetches them from a CDN. Our tab is not among them.
const devtools4 = { '@nuxt/devtools': '4.0.0-beta.2', '@nuxt/devtools-assets': '4.0.0-alpha.16' }

export default defineConfig({
  test: {
    globalSetup: 'test/support/run-folder.ts',
    projects: [
      ...Object.values(vue).map(unitTestsOn),
      vaporTestsOn(vue.next),
      appTestsOn('nuxt-3.21_vue-3.5.31_pinia-3', {
        packages: { nuxt: '3.21.0', ...pinia3 },
        vue: vue.stopsScopesEarly,
      }),
      // With a later plugin-replace, the Nitro of Nuxt 4.0.0 serves no assets, in any app.
      appTestsOn('nuxt-4.0_vue-3.5.25_pinia-3', {
        packages: { nuxt: '4.0.0', ...pinia3 },
        vue: vue.lowest,
        pinned: { '@rollup/plugin-replace': '6.0.2' },
      }),
      appTestsOn('newest', { packages: latest }),
      appTestsOn('nuxt-latest_vue-3.6_compatibility-5_pnpm', {
        packages: latest,
        vue: vue.next,
        pnpm: true,
        config: { future: { compatibilityVersion: 5 } },
      }),
      appTestsOn('webpack', {
        packages: { ...latest, '@nuxt/webpack-builder': '^4.0.0' },
        config: { builder: 'webpack' },
      }),
      appTestsOn('rspack', {
        packages: { ...latest, '@nuxt/rspack-builder': '^4.0.0' },
        config: { builder: 'rspack' },
      }),
      appTestsOn('nitro-3', { packages: nitro3 }),
      // Nuxt 4.7 takes the option, warns, and turns it off.
      appTestsOn('nitro-3_compatibility-5_vite-environment', { packages: nitro3, ...asNuxt5 }),
      // No app builds on this nightly with Vite 8.4, or with the Nitro that npm picks for Nuxt DevTools.
      appTestsOn('nuxt-5-nightly', {
        packages: { ...latest, nuxt: 'npm:nuxt-nightly@5.0.0-29830089.dc519522', nitro: '3.0.260903-beta' },
        pinned: { vite: '8.3.0' },
        ...asNuxt5,
      }),
      appTestsOn('nuxt-3.21_async-context', { packages: { nuxt: '^3.21.0', ...pinia3 }, asyncContext: true }),
      appTestsOn('sources_nuxt-3.21', { packages: { nuxt: '^3.21.0', ...pinia3, ...vueUse } }, 'sources'),
      appTestsOn('bun_deno_nitro-3', { packages: { ...nitro3, ...runtimes }, asyncContext: true }, 'runtimes'),
      appTestsOn('bun_deno_nitro-2', { packages: { ...latest, ...runtimes } }, 'runtimes'),
      appTestsOn('options-off', { packages: latest, config: isolationOff }, 'options-off'),
      builtAppTests('node-cluster'),
      builtAppTests('workerd-variants'),
      builtAppTests('git-install'),
      builtAppTests('firefox'),
      devtoolsTestsOn('devtools-3_nitro-3_base-url', {
        packages: { ...nitro3, ...devtools3 },
        config: { app: { baseURL: '/shop/' } },
      }),
      devtoolsTestsOn('devtools-4_nitro-3', { packages: { ...nitro3, ...devtools4 } }),
      // DevTools 4 sets `noExternals` to a list, which Nitro 2 takes for `true`.
      devtoolsTestsOn('devtools-4_nitro-2', {
        packages: { ...latest, ...devtools4 },
        config: { nitro: { noExternals: false } },
      }),
    ],
  },
})
