<script setup lang="ts">
// One drag of a card, from the press of a mouse button or a finger until its release.
import { useEventListener, useRafFn } from '@vueuse/core'

const props = defineProps<{ id: number, press: PointerEvent }>()
const emit = defineEmits<{ drop: [status: Status, index: number], end: [] }>()

/** How far the pointer goes before a click becomes a drag, and how near an edge it scrolls the page, in pixels. */
const [THRESHOLD, EDGE] = [5, 80]

const card = (props.press.target as Element).closest<HTMLElement>('[data-card]')!
const start = card.getBoundingClientRect()
const pointer = shallowRef(props.press)
const target = shallowRef<ReturnType<typeof findTarget>>()
const isDragging = ref(false)
const isCancelled = ref(false)
const shift = computed(() => [pointer.value.x - props.press.x, pointer.value.y - props.press.y] as const)

/** The column under the pointer, the index among its other cards, and the line that marks that gap. */
function findTarget() {
  const { x, y } = pointer.value
  const column = document.elementsFromPoint(x, y).find(element => element.matches('[data-status]'))
  if (!column || isCancelled.value) return
  const list = column.querySelector('ul')!
  const boxes = [...list.children].filter(other => other !== card).map(other => other.getBoundingClientRect())
  const index = boxes.filter(box => box.top + box.height / 2 < y).length
  const { left, top, width } = list.getBoundingClientRect()
  const line = { left: `${left}px`, top: `${(boxes[index - 1]?.bottom ?? top - 10) + 4}px`, width: `${width}px` }
  return { status: column.getAttribute('data-status') as Status, index, line }
}

useEventListener(['pointermove', 'pointerup', 'pointercancel'], (event) => {
  if (event.pointerId !== props.press.pointerId) return
  pointer.value = event
  isDragging.value ||= Math.hypot(...shift.value) > THRESHOLD
  if (event.type === 'pointermove') return
  const place = event.type === 'pointerup' && isDragging.value && findTarget()
  if (place) emit('drop', place.status, place.index)
  emit('end')
})
useEventListener('keydown', event => isCancelled.value ||= event.key === 'Escape')

watchEffect(() => card.style.opacity = isDragging.value && !isCancelled.value ? '0.35' : '')
onUnmounted(() => card.style.opacity = '')

useRafFn(({ delta }) => {
  if (!isDragging.value || isCancelled.value) return
  const { y } = pointer.value
  const depth = Math.min(y - EDGE, 0) + Math.max(y - (innerHeight - EDGE), 0)
  scrollBy(0, depth * Math.min(delta, 50) / 50)
  target.value = findTarget()
})
</script>

<template>
  <!-- It covers the page, so the release is no click on a card's link. -->
  <div
    v-if="isDragging"
    class="cover"
    aria-hidden="true"
  >
    <template v-if="!isCancelled">
      <div
        v-if="target"
        class="gap"
        :style="target.line"
      />
      <div
        class="lifted"
        inert
        :style="{ left: `${start.left + shift[0]}px`, top: `${start.top + shift[1]}px`, width: `${start.width}px` }"
      >
        <IssueCard :id="id" />
      </div>
    </template>
  </div>
</template>

<style scoped>
.cover { position: fixed; z-index: 3; inset: 0; overflow: hidden; cursor: grabbing; }
.gap, .lifted { position: absolute; }
.gap { height: 3px; border-radius: 2px; background: var(--accent); }
.lifted { border-radius: 10px; box-shadow: 0 10px 28px #1d213040; rotate: 2deg; }
</style>
