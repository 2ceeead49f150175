// Runs the playground: `npm run dev`.
export default defineNuxtConfig({
  modules: ['./src/module', '@pinia/nuxt'],
  app: {
    head: { htmlAttrs: { lang: 'en' }, titleTemplate: '%s · Lanes', link: [{ rel: 'icon', href: '/favicon.svg' }] },
  },
  css: ['~/assets/main.css'],
  dir: { shared: 'playground/shared', public: 'playground/public' },
  srcDir: 'playground/app',
  serverDir: 'playground/server',
  // A page holds one user's data, so Back must not take it from the browser's HTTP cache.
  routeRules: { '/**': { headers: { 'cache-control': 'private, no-store' } } },
  features: { inlineStyles: false },
  compatibilityDate: '2026-12-01',
  // One script for all pages. Offline, Nuxt would answer a missing one with a reload, and lose what is unsaved.
  vite: { $client: { build: { rolldownOptions: { output: { codeSplitting: false } } } } },
  telemetry: false,
  cacheStore: { defaults: { gcTime: 60_000, staleTime: 60_000, timeout: 20_000 } },
})
