<script setup lang="ts">
const board = useBoardStore()
</script>

<template>
  <aside>
    <NuxtLink
      to="/"
      class="brand row"
    >
      <img
        src="/favicon.svg"
        alt=""
        width="26"
        height="26"
      >
      Lanes <span class="muted">sample data</span>
    </NuxtLink>
    <nav>
      <NuxtLink to="/">Board</NuxtLink>
      <NuxtLink to="/issues">All issues <span class="muted">{{ board.issues.length }}</span></NuxtLink>
      <NuxtLink to="/notes">My notes <span class="muted">private</span></NuxtLink>
    </nav>
    <section class="team grow">
      <h2 class="row">
        <span class="grow">Team</span> <span class="muted">click to rename</span>
      </h2>
      <ul>
        <TeamMember
          v-for="{ id } in board.people"
          :id="id"
          :key="id"
        />
      </ul>
    </section>
    <!-- The counts change while the page renders, so the server's would never match the browser's. -->
    <ClientOnly>
      <CachePanel />
    </ClientOnly>
  </aside>
</template>

<style scoped>
aside { display: flex; flex-direction: column; gap: 18px; overflow: auto; padding: 16px 12px 12px; border-right: 1px solid var(--line); background: var(--surface); }
.brand { padding: 0 8px; font-size: 17px; font-weight: 700; }
.muted { font-weight: 400; }
nav a { display: flex; align-items: center; justify-content: space-between; padding: 7px 10px; border-radius: 7px; }
nav a:hover { background: var(--canvas); }
nav .router-link-exact-active { background: var(--accent-soft); color: var(--accent); font-weight: 600; }
.team { padding: 0 10px; }
h2 { margin-bottom: 6px; }
</style>
