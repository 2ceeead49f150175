/** The list's filter, kept in the URL. The form edits a copy, because the router is slower than typing. */
export function useFilter(): Filter {
  const route = useRoute()
  const router = useRouter()
  const param = (name: keyof Filter) => String(route.query[name] ?? '')
  const fromUrl = () => ({ q: param('q'), status: param('status'), assignee: param('assignee') })
  const filter = reactive(fromUrl())
  let navigations = 0

  watch(() => route.query, () => navigations || Object.assign(filter, fromUrl()))
  watch(filter, () => {
    navigations++
    const query = Object.fromEntries(Object.entries(filter).filter(([, value]) => value))
    router.replace({ query }).finally(() => navigations--)
  })
  return filter
}
