// Single operations: inside a request, where the guards are on, and with the packed core in plain Node.
import { interleave } from '../interleave.ts'
import type { Samples } from '../interleave.ts'
import type { Operation } from '../operations.ts'
import { effort, options } from '../options.ts'
import { profileServer } from '../profile.ts'
import { contenderTable, countColumn } from '../report.ts'
import { startWorker } from '../run-worker.ts'
import { labels } from '../section.ts'
import type { Result, Section } from '../section.ts'
import { getPage, withServers } from '../servers.ts'
import { ratio } from '../statistics.ts'

const PEER = 'vue-cache-store'
const operationLabels = { [PEER]: labels[PEER], ours: labels.ours }
const contenders = Object.keys(operationLabels)

const titles: Record<Operation, string> = { create: 'Create', get: '`get` and read', getRefs: '`getRefs`', memory: 'Memory for each entry' }

/** `targets` names the operations to measure, each with its target if it has one. */
async function measureEach(place: string, targets: Partial<Record<Operation, number>>, measure: (operation: Operation) => Promise<Samples>): Promise<Result> {
  const measured: [Operation, Samples][] = []
  for (const operation of Object.keys(targets) as Operation[]) measured.push([operation, await measure(operation)])
  const columns = measured.map(([operation, samples]) => [`${titles[operation]}, ${operation === 'memory' ? 'B' : 'ns'}`, countColumn(samples)])
  return {
    rows: measured.map(([operation, samples]) => ({
      work: `${place}: ${titles[operation]} ÷ ${PEER}`,
      measured: ratio(samples, 'ours', PEER),
      target: targets[operation],
    })),
    tables: [contenderTable(place, operationLabels, Object.fromEntries(columns))],
  }
}

export const request: Section = {
  needs: ['ours', 'peers'],
  measure: () => measureEach('In a request', { create: 1.5, get: undefined }, (operation) => {
    const copies = effort(3, 1)
    const path = (name: string) => `/operation?name=${operation}&contender=${name}`
    return withServers({ contenders, copies: () => copies }, async (urlOf) => {
      const sample = async (name: string, round: number) => Number((await getPage(urlOf(name, round) + path(name))).main)
      await interleave(contenders, 10 * copies, sample)
      const samples = await interleave(contenders, effort(60, 7), sample)
      if (options.profile) await profileServer(urlOf('ours'), path('ours'))
      return samples
    })
  }),
}

/** A new process for each contender. They take turns, sample by sample. */
async function sampleInWorkers(operation: Operation, warmUps: number, rounds: number) {
  const workers = new Map(contenders.map(name => [name, startWorker('operation', [name, operation])]))
  const sample = (name: string) => workers.get(name)!.sample()
  try {
    await interleave(contenders, warmUps, sample)
    return await interleave(contenders, rounds, sample)
  }
  finally {
    await Promise.all([...workers.values()].map(worker => worker.stop()))
  }
}

const coreTargets = { create: undefined, get: 1.25, getRefs: 0.2, memory: 1.35 }

export const core: Section = {
  needs: ['package'],
  measure: () => measureEach('The packed core in plain Node', coreTargets, async (operation) => {
    // Only a process's first sample of memory has the growth of Vue's weak maps in it.
    const [warmUps, rounds] = { create: [10, 30], get: [5, 10], getRefs: [2, 3], memory: [0, 1] }[operation]
    const runs: Samples[] = []
    while (runs.length < effort(4, 1)) runs.push(await sampleInWorkers(operation, warmUps!, rounds!))
    return Object.fromEntries(contenders.map(name => [name, runs.flatMap(run => run[name]!)]))
  }),
}
