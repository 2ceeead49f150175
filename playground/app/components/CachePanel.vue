<script setup lang="ts">
const { $evaluations } = useNuxtApp()

// The panel only looks on, so it must not count as a user.
const looking = { autoMountAndUnMount: false }
const stores = {
  people: usePersonStore(looking),
  issues: useIssueStore(looking),
  searches: useSearchStore(looking),
  threads: useThreadStore(looking),
}
const evaluations: Partial<Record<keyof typeof stores, number>> = $evaluations
</script>

<template>
  <table>
    <thead>
      <tr>
        <th>Cache</th>
        <th>entries</th>
        <th>evaluations</th>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="(store, name) in stores"
        :key="name"
        :data-store="name"
      >
        <th>{{ name }}</th>
        <td class="entries">
          {{ store.ids().length }}
        </td>
        <td class="evaluations">
          {{ evaluations[name] ?? '–' }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table { padding: 10px 14px; border-radius: 10px; border-spacing: 0 3px; background: #1d2130; color: #c6cadb; font-size: 12px; font-variant-numeric: tabular-nums; }
th, td { font-weight: 400; text-align: right; }
th:first-child { text-align: left; }
thead th:first-child { color: #fff; font-weight: 700; }
td { color: #7ee2b8; font-weight: 700; }
</style>
