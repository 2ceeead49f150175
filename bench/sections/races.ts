// The races of `npm run races`, for the docs.
import { countWrong, mistakeTable, racers, runRaces, verdictTable } from '../races/results.ts'
import type { Section } from '../section.ts'

export const races: Section = {
  needs: [],
  async measure() {
    const results = await runRaces(racers)
    return {
      rows: [{ work: 'Races that go wrong', measured: countWrong(results.get('ours')!), target: 0 }],
      tables: [mistakeTable(results)],
      overview: { block: 'races', table: verdictTable(results) },
    }
  },
}
