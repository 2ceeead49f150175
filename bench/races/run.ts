// `npm run races [contender...]`: plays the same races on each data library. It fails if ours loses one that is not a known loss.
import { isOurs } from '../builds.ts'
import { racers } from '../libraries/contenders.ts'
import { countWrong, mistakeTable, newLosses, runRaces, verdictTable } from './results.ts'

const asked = process.argv.slice(2)
const unknown = asked.find(name => !racers.includes(name))
if (unknown !== undefined) {
  console.error(`There is no contender "${unknown}". The contenders are ${racers.join(', ')}.`)
  process.exit(1)
}

const results = await runRaces(asked.length ? asked : racers)
console.log(verdictTable(results))
if ([...results.values()].some(countWrong)) console.log(`\n${mistakeTable(results)}`)
const lost = [...results].flatMap(([name, played]) => isOurs(name) ? newLosses(name, played).map(title => `${title} (${name})`) : [])
for (const title of lost) console.error(`Lost: ${title}`)
if (lost.length) process.exitCode = 1
