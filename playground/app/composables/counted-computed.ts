/** A `computed` that reports each evaluation to the cache panel. Your own stores need only `computed`. */
export function countedComputed<T>(counter: 'people' | 'issues', getter: () => T): ComputedRef<T> {
  const { $evaluations } = useNuxtApp()
  return computed(() => {
    // Deferred, so that the computed does not depend on the counter.
    if (import.meta.client) queueMicrotask(() => $evaluations[counter]++)
    return getter()
  })
}
