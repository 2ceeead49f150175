import { expect, it } from 'vitest'
import { libraryLabels } from '../../bench/libraries/contenders.ts'
import { boardRaces } from '../../bench/races/board-races.ts'
import { listRaces } from '../../bench/races/list-races.ts'
import { races } from '../../bench/races/races.ts'
import { run } from '../support/processes.ts'

const runRaces = (...contenders: string[]) => run(process.execPath, ['bench/races/run.ts', ...contenders])

it.each(['ours', 'ours-reload'])('gets every race right but its known losses: %s', async (name) => {
  const output = await runRaces(name)
  const lost = races.filter(({ title }) => !output.includes(`| ${title} | right |`))
  expect(lost).toEqual(races.filter(race => race.knownLossOf === name))
})

it('judges a library that has only a board in the board\'s races, and leaves its other cells empty', async () => {
  const output = await runRaces('tanstack-db')
  expect(races.filter(({ title }) => output.includes(`| ${title} | right |`))).toEqual(boardRaces)
  expect(races.filter(({ title }) => output.includes(`| ${title} |  |`))).toEqual(listRaces)
})

it('prints each peer with its version, a verdict for each race, and the screens of a wrong one', async () => {
  const output = await runRaces('colada-cache', 'tanstack-cache', 'rstore')
  const [verdicts, mistakes] = output.split('\n\n')
  for (const label of [libraryLabels.colada, libraryLabels.tanstack, libraryLabels.rstore]) {
    expect(label).toMatch(/ \d+\.\d+\.\d+/)
    expect(verdicts).toContain(label)
  }
  const threeVerdicts = /( \| (right|wrong for a while|cancels the page|\*\*stays wrong\*\*)){3} \|$/
  const judged = verdicts!.split('\n').filter(row => threeVerdicts.test(row)).map(row => row.replace(threeVerdicts, ''))
  expect(judged).toEqual(races.map(({ title }) => `| ${title}`))
  // A snapshot is not restored over a later edit, so the refused name stays until the reload.
  expect(mistakes).toContain('→ Chai 2, Milk 1 → Tea 2, Milk 1 | Chai 2, Milk 1, when the rename fails')
  expect(verdicts).toContain('| The next page lands after an edit | cancels the page | cancels the page | right |')
  expect(verdicts).toContain('| A logout comes in mid-write, and the write fails | right | right |')
})

it('refuses a contender that it does not know', async () => {
  await expect(runRaces('nobody')).rejects.toThrow('There is no contender "nobody"')
})
