/** The same derivation for every contender: 2 refs and 3 computeds. */
export function derive(person: Person, costly: boolean) {
  const { first, last } = toRefs(person)
  const fullName = computed(() => `${first.value} ${last.value}`)
  return {
    first,
    last,
    fullName,
    initials: computed(() => first.value[0]! + last.value[0]),
    summary: computed(() => {
      counts.evaluations++
      return costly ? summarize(person.id, fullName.value) : fullName.value.length
    }),
  }
}
