/** A form field that lives in the URL's query, and leaves it when empty. */
export function useQueryField(name: string): WritableComputedRef<string> {
  const route = useRoute()
  const router = useRouter()
  return computed({
    get: () => String(route.query[name] ?? ''),
    set: value => router.replace({ query: { ...route.query, [name]: value || undefined } }),
  })
}
