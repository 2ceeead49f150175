/** The same derivation for every contender in the long list. `read` gives a field of the row's current record. */
export function deriveRow(read: <Key extends keyof Person>(key: Key) => Person[Key]) {
  return {
    initials: computed(() => read('first')[0]! + read('last')[0]),
    summary: computed(() => {
      counts.evaluations++
      return summarize(read('id'), `${read('first')} ${read('last')}`)
    }),
  }
}
