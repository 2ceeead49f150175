<script setup lang="ts">
const contender = useRoute().query.contender as string
const list = useList()

/** Each prepares a change, and returns the part that is timed. */
const changes = {
  edit: () => () => list.people[3]!.first = 'Edited',
  refetch() {
    const answer: Person[] = JSON.parse(JSON.stringify(list.people))
    answer[5]!.first = 'Refetched'
    return () => list.people = answer
  },
  sort: () => () => list.people.sort(shuffled),
}

async function measureChange(name: keyof typeof changes) {
  const change = changes[name]()
  Object.assign(counts, { evaluations: 0, renders: 0 })
  return { ms: await timeToPaint(change), ...counts, text: mainText() }
}

onMounted(() => Object.assign(window, { measureChange }))
</script>

<template>
  <main>
    <ListRow v-for="person in list.people" :id="person.id" :key="person.id" :contender="contender" :record="recordProp(contender, person)" />
  </main>
</template>
