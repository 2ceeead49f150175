// Times changes to a list whose entries are all on show.
import { deepStrictEqual } from 'node:assert'
import { computed, effectScope, ref, toRaw, watchEffect } from 'vue'
import type { Ref } from 'vue'
import { personOf, range, shuffled } from '../app/shared/utils/records.ts'
import type { Person } from '../app/shared/utils/records.ts'
import { core } from './core.ts'
import { timeWorks } from './time-works.ts'

type Member = Person & { team: number }

/** A store over the list. An entry's label is the first names of its records. */
const subjects = {
  indexBy(list: Ref<Member[]>) {
    const store = core.defineRecordStore(core.indexBy(list), person => ({ label: computed(() => person.first) }))()
    return { key: 'id' as const, label: (id: number) => store.find(id)?.label ?? '' }
  },
  groupBy(list: Ref<Member[]>) {
    const membersOf = core.groupBy(list, 'team')
    const store = core.defineCacheStore((team: number) => ({ label: computed(() => membersOf(team).map(person => person.first).join()) }))()
    return { key: 'team' as const, label: (team: number) => store.get(team).label }
  },
}

function createScene(subject: keyof typeof subjects, count: number) {
  const records = range(count).map(id => ({ ...personOf(id), team: Math.floor(id / 10) }))
  const list = ref<Member[]>([])
  const { key, label } = subjects[subject](list)
  const ids = [...new Set(records.map(record => record[key]))]
  const scope = effectScope()
  const shown = new Map<number, string>()
  /** A row: an effect that shows the id's entry. */
  const show = (id: number) => scope.run(() => watchEffect(() => shown.set(id, label(id))))

  function checkAndStop() {
    const groups = Map.groupBy(toRaw(list.value), record => record[key])
    deepStrictEqual(shown, new Map(ids.map(id => [id, groups.get(id)?.map(person => person.first).join() ?? ''])))
    scope.stop()
  }
  return { records, list, key, ids, label, shown, show, checkAndStop }
}

type Scene = ReturnType<typeof createScene>

/** Each sets the scene, and returns the part that is timed. */
const changes: Record<string, (scene: Scene) => () => unknown> = {
  'a sort in place'({ list, records, ids, show }) {
    list.value = records
    for (const id of ids) show(id)
    return () => list.value.sort(shuffled)
  },
  'records are pushed and read one by one': ({ list, records, key, label, shown, show }) => () => {
    for (const record of records) {
      list.value.push(record)
      if (!label(record[key]).endsWith(record.first)) throw new Error('A pushed record did not show at once')
      if (!shown.has(record[key])) show(record[key])
    }
  },
}

await timeWorks((['indexBy', 'groupBy'] as const).flatMap(subject => Object.entries(changes).map(([change, prepare]) => ({
  title: `\`${subject}\`: ${change}`,
  size: 400,
  target: 20,
  prepare(count) {
    const scene = createScene(subject, count)
    return { run: prepare(scene), check: scene.checkAndStop }
  },
}))))
