// Runs the playground: `npm run dev`.
export default defineNuxtConfig({
  modules: ['./src/module', '@pinia/nuxt'],
  dir: { shared: 'playground/shared', public: 'playground/public' },
  srcDir: 'playground/app',
  serverDir: 'playground/server',
  compatibilityDate: '2026-12-01',
  telemetry: false,
})
