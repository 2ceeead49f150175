// Plays the races on each library, and words the results.
import { labelOf } from '../libraries/contenders.ts'
import { countBoardLines } from '../libraries/count-lines.ts'
import { withScript } from '../libraries/in-browser.ts'
import { table } from '../report.ts'
import { judge, wordVerdict } from './judge.ts'
import type { RaceRecord } from './judge.ts'
import { races } from './races.ts'

/** For each contender, the record of each race. */
export type RaceResults = Map<string, RaceRecord[]>

export function runRaces(names: string[]): Promise<RaceResults> {
  return withScript('bench/races/play.ts', names, async run => new Map(
    await Promise.all(names.map(async name => [name, await run<RaceRecord[]>(name)] as const)),
  ))
}

export const countWrong = (played: RaceRecord[]) => played.filter(({ steps }) => judge(steps).mistake).length

/** The titles of the races that went wrong, though they are not marked as a known loss. */
export const newLosses = (played: RaceRecord[]) =>
  races.filter(({ isKnownLoss }, index) => !isKnownLoss && judge(played[index]!.steps).mistake).map(race => race.title)

export function verdictTable(results: RaceResults) {
  const rows = races.map(({ title, ifCancelled }, index) => [title, ...[...results.values()].map(all => wordVerdict(all[index]!, ifCancelled))])
  const reads = [...results.values()].map(all => String(all.reduce((sum, race) => sum + race.reads, 0)))
  const lines = [...results.keys()].map(name => String(countBoardLines(name)))
  return table(['Race', ...[...results.keys()].map(labelOf)], [...rows, ['Reads sent, in all races', ...reads], ['Lines of code for the last three', ...lines]])
}

/** Every screen of each race that went wrong, and the first wrong one. */
export function mistakeTable(results: RaceResults) {
  const rows = races.flatMap(({ title }, index) => [...results].flatMap(([name, played]) => {
    const { steps } = played[index]!
    const { mistake } = judge(steps)
    if (!mistake) return []
    const screens = [steps[0]!.shown[0]!, ...steps.flatMap(step => step.shown.slice(1))]
    const word = (screen: string) => screen || '(empty)'
    return [[title, labelOf(name), screens.map(word).join(' → '), `${word(mistake.screen)}, when ${mistake.step}`]]
  }))
  return table(['Race', 'Library', 'Shown, in order', 'First wrong'], rows)
}
