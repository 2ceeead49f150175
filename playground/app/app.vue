<script setup lang="ts">
import { useEventListener } from '@vueuse/core'

// Back can bring this page out of memory just after another page has switched the user, well within `staleTime`.
useEventListener('pageshow', event => event.persisted && invalidateCacheStores())

useNews()

await Promise.all([useSessionStore().load('current'), useWorkspaceStore().load('current')])
</script>

<template>
  <div class="app">
    <NuxtLoadingIndicator color="var(--accent)" />
    <AppSidebar />
    <main>
      <NuxtPage />
    </main>
    <AppToast />
  </div>
</template>

<style scoped>
/* The window scrolls, and no box inside it, so the router can restore the position on Back. */
.app { display: grid; grid-template-columns: 252px minmax(0, 1fr); }

@media (width < 760px) {
  .app { grid-template-columns: minmax(0, 1fr); }
  main { min-height: 70dvh; }
}
</style>
