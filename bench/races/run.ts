// `npm run races [contender...]`: plays the same races on each data library. It fails if ours gets one wrong.
import { countWrong, mistakeTable, racers, runRaces, verdictTable } from './results.ts'

const asked = process.argv.slice(2)
const unknown = asked.find(name => !racers.includes(name))
if (unknown !== undefined) {
  console.error(`There is no contender "${unknown}". The contenders are ${racers.join(', ')}.`)
  process.exit(1)
}

const results = await runRaces(asked.length ? asked : racers)
console.log(verdictTable(results))
if ([...results.values()].some(countWrong)) console.log(`\n${mistakeTable(results)}`)
if (countWrong(results.get('ours') ?? [])) process.exitCode = 1
