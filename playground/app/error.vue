<script setup lang="ts">
import type { NuxtError } from '#app'

const props = defineProps<{ error: NuxtError }>()
const title = computed(() => props.error.statusCode === 404 ? 'Not found' : 'Something went wrong')
useHead({ title })
</script>

<template>
  <main class="card stack">
    <h1>{{ title }}</h1>
    <p>{{ error.statusCode === 404 ? 'Lanes has no page at this address.' : 'Lanes could not show this page.' }}</p>
    <a href="/">Go to the board</a>
  </main>
</template>

<style scoped>
main { width: min(360px, 90%); margin: 20vh auto 0; padding: 28px; }
a { color: var(--accent); }
</style>
