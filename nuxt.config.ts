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
  compatibilityDate: '2026-12-01',
  telemetry: false,
  cacheStore: { strict: true },
})
