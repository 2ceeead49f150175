import { readFileSync } from 'node:fs'

/** The lines of code in a contender's board, and in the files beside it that it imports. Imports and comments do not count. */
export function countBoardLines(name: string): number {
  const source = readFileSync(`${import.meta.dirname}/boards/${name}.ts`, 'utf8')
  const own = source.split('\n').filter(line => !/^\s*(?:$|\/\/|\/?\*|import |export default )/.test(line)).length
  const imported = new Set(Array.from(source.matchAll(/ from '\.\/(.+)\.ts'/g), match => match[1]!))
  return [...imported].reduce((sum, file) => sum + countBoardLines(file), own)
}
