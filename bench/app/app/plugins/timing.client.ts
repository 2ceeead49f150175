export default defineNuxtPlugin({
  // Before Nuxt reads the payload, as contenders differ in what they put there.
  order: -100,
  setup(nuxtApp) {
    const start = performance.now()
    nuxtApp.hooks.hookOnce('app:suspense:resolve', () => {
      void timeToPaint().then(() => Object.assign(window, { hydration: { ms: performance.now() - start, ...counts, text: mainText() } }))
    })

    /** Milliseconds until the page at `path` is painted with this text. */
    async function measureNavigation(path: string, text: string) {
      const start = performance.now()
      void nuxtApp.$router.push(path)
      while (mainText() !== text) {
        if (performance.now() - start > 20_000) throw new Error(`${path} shows: ${mainText()}`)
        await timeToPaint()
      }
      return performance.now() - start
    }
    Object.assign(window, { measureNavigation })
  },
})
