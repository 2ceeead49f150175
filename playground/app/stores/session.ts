export const useSessionStore = defineStore('session', () => {
  const fetch = useRequestFetch()
  const userId = ref(0)

  async function restore() {
    userId.value = (await fetch('/api/session')).userId
  }

  async function switchUser(id: number) {
    await $fetch('/api/session', { method: 'PUT', body: { userId: id } })
    userId.value = id
    // Drafts, notes and private comments were the earlier user's. What is on screen loads again.
    clearCacheStores()
  }

  return { userId, restore, switchUser }
})
