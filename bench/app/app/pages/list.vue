<script setup lang="ts">
const contender = useRoute().query.contender as string
const list = useList()

let edits = 0

const rename = (person: Person) => person.first = `Edited${++edits}`

/** Each prepares a change, and returns the part that is timed. */
const changes = {
  edit: () => () => rename(list.people[3]!),
  refetch() {
    const answer: Person[] = JSON.parse(JSON.stringify(list.people))
    rename(answer[5]!)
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
