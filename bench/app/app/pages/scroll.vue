<script setup lang="ts">
// A virtual list: only the rows in view are mounted.
const IN_VIEW = 40

const contender = useRoute().query.contender as string
const list = useList()
const first = ref(0)

async function scrollToEnd() {
  while (first.value + IN_VIEW < list.people.length) await timeToPaint(() => first.value += IN_VIEW)
  return mainText()
}

onMounted(() => Object.assign(window, { scrollToEnd }))
</script>

<template>
  <main>
    <ListRow v-for="person in list.people.slice(first, first + IN_VIEW)" :id="person.id" :key="person.id" :contender="contender" :record="recordProp(contender, person)" />
  </main>
</template>
