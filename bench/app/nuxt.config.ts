// Built twice: with the module, and without it for the peers.
const withModule = process.env.BENCH_BUILD === 'ours'

export default defineNuxtConfig({
  modules: ['@pinia/nuxt', ...withModule ? ['../../src/module'] : []],
  runtimeConfig: { public: { colada: false } },
  buildDir: `.nuxt/${process.env.BENCH_BUILD}`,
  compatibilityDate: '2026-12-01',
  nitro: { output: { dir: `.output/${process.env.BENCH_BUILD}` } },
})
