// The single operations that are timed. They run in a plain process, and inside a request of the benchmark app.
import { computed, ref } from 'vue'

/** One entry: 2 refs and 3 computeds. */
export function createPerson(id: number) {
  const first = ref(`First${id}`)
  const last = ref(`Last${id}`)
  const fullName = computed(() => `${first.value} ${last.value}`)
  return { first, last, fullName, initials: computed(() => first.value[0]! + last.value[0]), length: computed(() => fullName.value.length) }
}

export interface Contender {
  get: (id: number) => { length: number }
  getRefs: (id: number) => object
}

const ENTRIES = 2000

function collect() {
  (globalThis as unknown as { gc: () => void }).gc()
}

/** Nanoseconds for each of `count` steps of `work`. */
export function time(count: number, work: () => void) {
  const start = performance.now()
  work()
  return (performance.now() - start) * 1e6 / count
}

function fill(store: Contender, count = ENTRIES) {
  for (let id = 0; id < count; id++) store.get(id)
  return store
}

/** Each takes a function that makes an empty store, and returns one sample. */
export const operations = {
  create(createStore: () => Contender) {
    const stores = Array.from({ length: 5 }, createStore)
    // Without it, V8 throws away at each collection the code that it compiled for the request before, and never learns better.
    fill(createStore(), 100)
    collect()
    return time(stores.length * ENTRIES, () => stores.forEach(store => fill(store)))
  },

  get(createStore: () => Contender) {
    const store = fill(createStore())
    let total = 0
    const read = (times: number) => {
      for (let step = 0; step < times * ENTRIES; step++) total += store.get(step % ENTRIES).length
    }
    read(1)
    collect()
    const result = time(100 * ENTRIES, () => read(100))
    if (!(total > 0)) throw new Error('The entries were not read')
    return result
  },

  getRefs(createStore: () => Contender) {
    const store = fill(createStore())
    const take = (times: number) => {
      for (let step = 0; step < times * ENTRIES; step++) {
        if (!('fullName' in store.getRefs(step % ENTRIES))) throw new Error('The refs are missing')
      }
    }
    take(1)
    collect()
    return time(20 * ENTRIES, () => take(20))
  },

  /** Bytes for each entry, as created. */
  memory(createStore: () => Contender) {
    const count = 20_000
    const store = createStore()
    collect()
    const before = process.memoryUsage().heapUsed
    fill(store, count)
    collect()
    const bytes = (process.memoryUsage().heapUsed - before) / count
    // Keeps the store alive up to here.
    return store.get(0).length && bytes
  },
}

export type Operation = keyof typeof operations
