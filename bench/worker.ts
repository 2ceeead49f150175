// Takes one sample in a process of its own: worker.ts <browser bundle> <contender> <operation or number of records>
import { pathToFileURL } from 'node:url'
import { computed, nextTick, ref } from 'vue'
import { createPerson, operations } from './operations.ts'
import type { Operation } from './operations.ts'
import { peers } from './peers.ts'

const [bundle, contender, work] = process.argv.slice(2) as [string, string, string]
const ours: typeof import('../src/runtime/index.ts') = await import(pathToFileURL(bundle).href)

function createOurs() {
  ours.clearCacheStores()
  return ours.defineCacheStore(createPerson)()
}

async function timeAsync(count: number, step: (index: number) => void) {
  const start = performance.now()
  for (let index = 0; index < count; index++) {
    step(index)
    await nextTick()
  }
  return (performance.now() - start) * 1e6 / count
}

async function sampleRecords(size: number) {
  ours.clearCacheStores()
  const list = ref(Array.from({ length: size }, (_, id) => ({ id, name: `Name${id}` })))
  const store = ours.defineRecordStore(ours.indexBy(list), person => ({ label: computed(() => person.name.toUpperCase()) }))()
  globalThis.gc!()
  const build = await timeAsync(1, () => {
    for (let id = 0; id < size; id++) void store.get(id).label
  })
  globalThis.gc!()
  const edit = await timeAsync(20_000, (index) => {
    list.value[index % 100]!.name = `edit${index}`
    if (store.get(index % 100).label !== `EDIT${index}`) throw new Error('The edit did not show')
  })
  const remove = await timeAsync(3, () => list.value.splice(size >> 1, 1))
  if (store.ids().length !== size - 3) throw new Error('The deleted records kept their entries')
  return { build, edit, remove }
}

if (work in operations) {
  const sample = () => operations[work as Operation](peers[contender] ?? createOurs)
  // A mean, as the growth of Vue's weak maps falls on some samples and not on others.
  const samples = work === 'memory' ? [sample()] : Array.from({ length: 16 }, sample).slice(4)
  console.log(samples.reduce((sum, value) => sum + value) / samples.length)
}
else {
  // The same warm-up for every size.
  for (let round = 0; round < 4; round++) await sampleRecords(2000)
  console.log(JSON.stringify(await sampleRecords(Number(work))))
}
