// `npm run bench`: prints the figures of the docs. docs/benchmarks.md lists the options and the sections.
import { cpus } from 'node:os'
import { builds } from './builds.ts'
import { options } from './options.ts'
import { summarizeProfiles } from './profile.ts'
import { readProgress, saveProgress } from './progress.ts'
import { targetTable } from './report.ts'
import { sections } from './sections/index.ts'
import { writeDocs } from './write-docs.ts'

function refuse(message: string): never {
  console.error(message)
  process.exit(1)
}

async function timed<T>(name: string, work: () => Promise<T>) {
  const start = performance.now()
  const result = await work()
  console.error(`${name}: ${Math.round((performance.now() - start) / 1000)} s`)
  return result
}

const names = options.only?.split(',') ?? Object.keys(sections)
const unknown = names.find(name => !Object.hasOwn(sections, name))
if (unknown !== undefined) refuse(`There is no section "${unknown}". The sections are ${Object.keys(sections).join(', ')}.`)
if (options.write && (options.only || options.quick || options.profile || options['skip-build'])) {
  refuse('--write takes a full run of a new build: leave out --only, --quick, --profile and --skip-build.')
}
if (options.resume && !options.write) refuse('--resume goes on with a run of --write: pass both.')

const finished = options.resume ? await readProgress() : {}

if (!options['skip-build']) {
  const needed = new Set(names.filter(name => !finished[name]).flatMap(name => sections[name]!.needs))
  await timed('build', () => Promise.all([...needed].map(build => builds[build]())))
}

for (const name of names) {
  try {
    finished[name] ??= await timed(name, sections[name]!.measure)
    if (options.write) await saveProgress(finished)
  }
  catch (error) {
    // The other sections are still worth their time.
    console.error(`${name} failed:`, error)
    process.exitCode = 1
  }
}

const results = names.flatMap(name => finished[name] ?? [])
const legend = `Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0]!.model.trim()}. `
  + 'Lower is better. Brackets hold the spread between rounds, each of which has new processes.'
const rows = results.flatMap(result => result.rows)
const tables = results.map(result => result.table)
console.log([legend, ...rows.length ? [targetTable(rows)] : [], ...tables, ...await summarizeProfiles()].join('\n\n'))
if (options.write) {
  if (process.exitCode) refuse('A section failed, so the docs are unchanged. --write --resume runs what is left.')
  await writeDocs(Object.fromEntries(names.map(name => [name, finished[name]!])), legend)
}
