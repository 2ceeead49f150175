<script setup lang="ts">
import '~/assets/main.css'

useHead({
  htmlAttrs: { lang: 'en' },
  titleTemplate: title => title ? `${title} · Lanes` : 'Lanes',
  link: [{ rel: 'icon', href: '/favicon.svg' }],
})

const board = useBoardStore()
const session = useSessionStore()
await callOnce(() => Promise.all([board.refetch(), session.restore()]))
</script>

<template>
  <div class="app">
    <AppSidebar />
    <main>
      <NuxtPage />
    </main>
    <FailureToast />
  </div>
</template>

<style scoped>
.app { display: grid; grid-template-columns: 252px minmax(0, 1fr); height: 100dvh; }
main { display: flex; flex-direction: column; overflow: auto; }

@media (width < 760px) {
  .app { display: block; height: auto; }
  main { height: 100dvh; }
}
</style>
