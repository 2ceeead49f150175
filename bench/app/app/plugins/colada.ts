export default defineNuxtPlugin(async (nuxtApp) => {
  if (!useRuntimeConfig().public.colada) return
  const { hydrateQueryCache, PiniaColada, PiniaColadaSSRNoGc, serializeQueryCache, useQueryCache } = await import('@pinia/colada')
  const { $pinia: pinia, payload } = nuxtApp
  nuxtApp.vueApp.use(PiniaColada, { pinia, plugins: import.meta.server ? [PiniaColadaSSRNoGc()] : [] })
  const cache = useQueryCache(pinia)
  if (import.meta.client) hydrateQueryCache(cache, payload.colada as ReturnType<typeof serializeQueryCache>)
  else nuxtApp.hook('app:rendered', () => void (payload.colada = serializeQueryCache(cache)))
})
