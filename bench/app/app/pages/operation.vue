<script setup lang="ts">
import { createPerson, operations } from '../../../operations.ts'
import type { Operation } from '../../../operations.ts'
import { peers } from '../../../peers.ts'

const { query } = useRoute()
const createOurs = () => defineCacheStore(createPerson)()

// After a timer, so that no contender makes its computeds in SSR setup.
const sample = await new Promise(resolve => setTimeout(() => resolve(operations[query.name as Operation](peers[query.contender as string] ?? createOurs))))
</script>

<template>
  <main>{{ sample }}</main>
</template>
