// Preloaded into a dev server, so that Nuxt DevTools asks no other host for updates or assets.
const { fetch } = globalThis

globalThis.fetch = (input, init) => {
  const { hostname } = new URL(input.url ?? input, 'http://localhost')
  return ['localhost', '127.0.0.1', '[::1]'].includes(hostname) ? fetch(input, init) : Promise.reject(new Error(`The tests do not reach ${hostname}.`))
}
