// An ESLint rule that refuses a circle of imports within a folder. Unlike import/no-cycle, it counts type imports too.
import { existsSync, readFileSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import ts from 'typescript'

const fileFor = (from, source) => resolve(dirname(from), `${source}.ts`)

function siblingsImportedBy(file) {
  const { importedFiles } = ts.preProcessFile(existsSync(file) ? readFileSync(file, 'utf8') : '')
  const sources = importedFiles.map(({ fileName }) => fileName)
  return sources.filter(source => source.startsWith('./')).map(source => fileFor(file, source))
}

/** The files on a way of imports from `start` to `goal`, if there is one. */
function findWay(start, goal) {
  const ways = new Map([[start, [start]]])
  for (const [file, way] of ways) {
    if (file === goal) return way
    for (const next of siblingsImportedBy(file)) if (!ways.has(next)) ways.set(next, [...way, next])
  }
}

export const noImportCircle = {
  meta: { type: 'problem' },
  create(context) {
    function check({ source }) {
      const way = source?.value.startsWith('./') && findWay(fileFor(context.filename, source.value), context.filename)
      if (!way) return
      const names = [context.filename, ...way].map(file => basename(file))
      context.report({ node: source, message: `These files import each other: ${names.join(' -> ')}.` })
    }
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check }
  },
}
