<script setup lang="ts">
const workspace = useWorkspaceStore().get('current')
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
      <NuxtLink to="/issues">All issues <span class="muted">{{ workspace.data?.issueCount }}</span></NuxtLink>
      <NuxtLink to="/notes">My notes <span class="muted">private</span></NuxtLink>
    </nav>
    <section class="team grow">
      <h2 class="row">
        <span class="grow">Team</span> <span class="muted">click to rename</span>
      </h2>
      <ul>
        <TeamMember
          v-for="{ id } in workspace.people"
          :id="id"
          :key="id"
        />
      </ul>
    </section>
    <!-- The counts change while the page renders, so the server's would never match the browser's. -->
    <ClientOnly>
      <CachePanel class="panel" />
    </ClientOnly>
  </aside>
</template>

<style scoped>
aside { position: sticky; top: 0; height: 100dvh; display: flex; flex-direction: column; gap: 18px; overflow: auto; padding: 16px 12px 12px; border-right: 1px solid var(--line); background: var(--surface); }
.brand { padding: 0 8px; font-size: 17px; font-weight: 700; }
.muted { font-weight: 400; }
nav a { display: flex; align-items: center; justify-content: space-between; gap: 6px; padding: 7px 10px; border-radius: 7px; }
nav a:hover { background: var(--canvas); }
nav .router-link-exact-active { background: var(--accent-soft); color: var(--accent); font-weight: 600; }
.team { padding: 0 10px; }
h2 { margin-bottom: 6px; }

/* On a phone the links go above the page, and the rest below it. */
@media (width < 760px) {
  aside { display: contents; }
  .brand { padding: 10px 16px 4px; background: var(--surface); }
  nav { display: flex; padding: 4px 8px; background: var(--surface); }
  .team, .panel { order: 1; margin: 12px; }
}
</style>
