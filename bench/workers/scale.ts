// Times changes to a list whose entries are all on show. Arguments: `indexBy` or `groupBy`, the number of records, the repeats.
import { deepStrictEqual } from 'node:assert'
import { computed, effectScope, nextTick, ref, toRaw, watchEffect } from 'vue'
import type { Ref } from 'vue'
import { personOf, range, shuffled } from '../app/shared/utils/records.ts'
import type { Person } from '../app/shared/utils/records.ts'
import { median } from '../statistics.ts'
import { args, core } from './core.ts'

type Member = Person & { team: number }

/** A store over the list. An entry's label is the first names of its records. */
const subjects = {
  indexBy(list: Ref<Member[]>) {
    const store = core.defineRecordStore(core.indexBy(list), person => ({ label: computed(() => person.first) }))()
    return { key: 'id' as const, has: store.has, label: (id: number) => store.find(id)?.label ?? '' }
  },
  groupBy(list: Ref<Member[]>) {
    const membersOf = core.groupBy(list, 'team')
    const store = core.defineCacheStore((team: number) => ({ label: computed(() => membersOf(team).map(person => person.first).join()) }))()
    return { key: 'team' as const, has: store.has, label: (team: number) => store.get(team).label }
  },
}

const [subject, size, repeats] = [args[0] as keyof typeof subjects, Number(args[1]), Number(args[2])]

function createScene(count: number) {
  const records = range(count).map(id => ({ ...personOf(id), team: Math.floor(id / 10) }))
  const list = ref<Member[]>([])
  const { key, has, label } = subjects[subject](list)
  const ids = [...new Set(records.map(record => record[key]))]
  const scope = effectScope()
  const shown = new Map<number, string>()
  /** A row: an effect that shows the id's entry once `when` holds. */
  const show = (id: number, when = () => true) => scope.run(() => watchEffect(() => shown.set(id, when() ? label(id) : '')))

  function checkAndStop() {
    const groups = Map.groupBy(toRaw(list.value), record => record[key])
    deepStrictEqual(shown, new Map(ids.map(id => [id, groups.get(id)?.map(person => person.first).join() ?? ''])))
    scope.stop()
    core.clearCacheStores()
  }
  return { records, list, key, ids, has, label, shown, show, checkAndStop }
}

type Scene = ReturnType<typeof createScene>

function showAll({ list, records, ids, show }: Scene) {
  list.value = records
  for (const id of ids) show(id)
}

/** Each sets the scene, and returns the part that is timed, up to the end of the flush. */
const changes: Record<string, (scene: Scene) => () => unknown> = {
  sort(scene) {
    showAll(scene)
    return () => scene.list.value.sort(shuffled)
  },
  push({ list, records, ids, show }) {
    for (const id of ids) show(id)
    return () => records.forEach(record => list.value.push(record))
  },
  pushAndGet: ({ list, records, key, label, shown, show }) => () => {
    for (const record of records) {
      list.value.push(record)
      if (!label(record[key]).endsWith(record.first)) throw new Error('A pushed record did not show at once')
      if (!shown.has(record[key])) show(record[key])
    }
  },
  has({ list, records, ids, has, label, show }) {
    list.value = records
    return () => {
      for (const id of ids) show(id, () => has(id))
      for (const id of ids) label(id)
    }
  },
  remove(scene) {
    showAll(scene)
    return () => scene.list.value.splice(scene.records.length >> 1, 1)
  },
  edit(scene) {
    showAll(scene)
    return async () => {
      for (let step = 0; step < 1000; step++) {
        scene.list.value[step % 100]!.first = `Edit${step}`
        await nextTick()
      }
    }
  },
}

async function time(change: string, count: number) {
  const scene = createScene(count)
  const work = changes[change]!(scene)
  await nextTick()
  globalThis.gc!({ type: 'minor' })
  const start = performance.now()
  await work()
  await nextTick()
  const ms = performance.now() - start
  scene.checkAndStop()
  return ms
}

const times: Record<string, number> = {}
for (const change in changes) {
  globalThis.gc!()
  // The same warm-up for every size.
  for (let round = 0; round < 8; round++) await time(change, 400)
  const samples: number[] = []
  while (samples.length < repeats) samples.push(await time(change, size))
  times[change] = median(samples)
}
console.log(JSON.stringify(times))
