// Plays the races on each library, and words the results.
import { labelOf } from '../libraries/contenders.ts'
import { countBoardLines } from '../libraries/count-lines.ts'
import { withScript } from '../libraries/in-browser.ts'
import { table } from '../report.ts'
import { judge, wordVerdict } from './judge.ts'
import type { Played, RaceRecord } from './judge.ts'
import { races } from './races.ts'

export type RaceResults = Map<string, Played>

export function runRaces(names: string[]): Promise<RaceResults> {
  return withScript('bench/races/play.ts', names, async run => new Map(
    await Promise.all(names.map(async name => [name, await run<Played>(name)] as const)),
  ))
}

const mistakeIn = (record: RaceRecord | undefined) => record && judge(record.steps).mistake

export const countWrong = (played: Played) => played.filter(mistakeIn).length

/** The titles of the races that went wrong, though they are not marked as the contender's known loss. */
export const newLosses = (name: string, played: Played) =>
  races.filter(({ knownLossOf }, index) => knownLossOf !== name && mistakeIn(played[index])).map(race => race.title)

export function verdictTable(results: RaceResults) {
  const all = [...results.values()]
  const rows = races.map(({ title, ifCancelled }, index) => [title, ...all.map(({ [index]: race }) => race ? wordVerdict(race, ifCancelled) : '')])
  const reads = all.map(played => played.every(Boolean) ? String(played.reduce((sum, race) => sum + race!.reads, 0)) : '')
  const lines = [...results.keys()].map(name => String(countBoardLines(name)))
  return table(['Race', ...[...results.keys()].map(labelOf)], [...rows, ['Reads sent, in all races', ...reads], ['Lines of code for the last three', ...lines]])
}

/** Every screen of each race that went wrong, and the first wrong one. */
export function mistakeTable(results: RaceResults) {
  const rows = races.flatMap(({ title }, index) => [...results].flatMap(([name, played]) => {
    const mistake = mistakeIn(played[index])
    if (!mistake) return []
    const { steps } = played[index]!
    const screens = [steps[0]!.shown[0]!, ...steps.flatMap(step => step.shown.slice(1))]
    const word = (screen: string) => screen || '(empty)'
    return [[title, labelOf(name), screens.map(word).join(' → '), `${word(mistake.screen)}, when ${mistake.step}`]]
  }))
  return table(['Race', 'Library', 'Shown, in order', 'First wrong'], rows)
}
