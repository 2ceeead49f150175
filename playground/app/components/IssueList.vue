<script setup lang="ts">
import { useEventListener } from '@vueuse/core'

const ROW_HEIGHT = 44
// The rendered rows move by this many at a time, so that scrolling asks for issues in batches.
const STEP = 10

const props = defineProps<{ ids: number[] }>()
const list = useTemplateRef('list')
const first = ref(0)
const count = ref(40)
const renderedIds = computed(() => props.ids.slice(first.value, first.value + count.value))

function followWindow(): void {
  const rowsAbove = -(list.value?.getBoundingClientRect().top ?? 0) / ROW_HEIGHT
  first.value = Math.max(0, Math.floor(rowsAbove / STEP) * STEP)
  count.value = Math.max(40, Math.ceil(window.innerHeight / ROW_HEIGHT) + 2 * STEP)
}

onMounted(followWindow)
useEventListener(['scroll', 'resize'], followWindow, { passive: true })
</script>

<template>
  <ul
    ref="list"
    class="list"
    :style="{ height: `${ids.length * ROW_HEIGHT}px`, paddingTop: `${Math.min(first, ids.length) * ROW_HEIGHT}px` }"
  >
    <IssueRow
      v-for="id in renderedIds"
      :id="id"
      :key="id"
      :style="{ height: `${ROW_HEIGHT}px` }"
    />
  </ul>
</template>

<style scoped>
.list { overflow-anchor: none; }
</style>
