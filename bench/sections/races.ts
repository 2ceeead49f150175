// The races of `npm run races`, for the docs.
import { isOurs } from '../builds.ts'
import { labelOf, racers } from '../libraries/contenders.ts'
import { races as allRaces } from '../races/races.ts'
import { countWrong, runRaces, verdictTable } from '../races/results.ts'
import type { Section } from '../section.ts'

export const races: Section = {
  needs: [],
  async measure() {
    const results = await runRaces(racers)
    const wrong = (name: string) => countWrong(results.get(name)!)
    const peers = racers.filter(name => !isOurs(name) && results.get(name)!.every(Boolean)).toSorted((a, b) => wrong(a) - wrong(b))
    const work = `Races that go wrong, of ${allRaces.length}`
    return {
      rows: [{ work, measured: wrong('ours'), target: 0 }, { work: `${work}, with a reload after each write`, measured: wrong('ours-reload'), target: 0 }],
      table: verdictTable(results),
      headline: {
        work,
        ours: `${wrong('ours')}, or ${wrong('ours-reload')} with a reload after each write`,
        others: `From ${wrong(peers[0]!)} (${labelOf(peers[0]!)}) to ${wrong(peers.at(-1)!)}`,
      },
    }
  },
}
