import type { Person } from '../stores/people'

/** Stands for formatting, sorting or parsing: about ten times the cost of rendering one component. */
function score(text: string) {
  let hash = text.length
  for (let step = 0; step < 150_000; step++) hash = (Math.imul(hash, 31) + step) | 0
  return hash
}

/** The same derivation for every contender: 2 refs and 3 computeds. */
export function derive(person: Person, costly: boolean) {
  const { first, last } = toRefs(person)
  const fullName = computed(() => `${first.value} ${last.value}`)
  return {
    first,
    last,
    fullName,
    initials: computed(() => first.value[0]! + last.value[0]),
    score: computed(() => costly ? score(fullName.value) : fullName.value.length),
  }
}

const ahead = [new Map<number, object>(), new Map<number, object>()]

/** The plain values, worked out once for the whole process. */
export function derivedAhead(id: number, costly: boolean) {
  const known = ahead[+costly]!
  if (!known.has(id)) known.set(id, { ...reactive(derive(usePeople().byId[id]!, costly)) })
  return known.get(id) as { fullName: string, initials: string, score: number }
}
