export const useAuthorStore = defineDataStore(
  inBatches((ids: number[], { signal }) => $fetch<Person[]>('/api/feed/authors', { query: { ids }, signal })),
)

export const usePostStore = defineDataStore(
  inBatches((ids: number[], { signal }) => $fetch<Post[]>('/api/feed/posts', { query: { ids }, signal })),
  ({ data }) => ({ author: useAuthorStore().get(() => data.value?.authorId) }),
)
