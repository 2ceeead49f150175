import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { projectRoot } from './processes.ts'

export interface Example {
  /** The Markdown file, from the project's root. */
  page: string
  /** The file that its first line names. */
  path: string | undefined
  code: string
}

const NOT_CODE = ['sh', 'text']

export function markdownPages() {
  const docs = readdirSync(join(projectRoot, 'docs'), { recursive: true, encoding: 'utf8' }).filter(name => name.endsWith('.md'))
  return ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', ...docs.sort().map(name => `docs/${name}`)]
}

export function readPage(page: string) {
  return readFileSync(join(projectRoot, page), 'utf8')
}

function applyDiff(diff: string) {
  return diff.split('\n').filter(line => !line.startsWith('-')).map(line => line.slice(1)).join('\n')
}

/** The page's code blocks. A diff stands for the code after the change. */
export function examplesOf(page: string): Example[] {
  return [...readPage(page).matchAll(/^ *```(\w*)\n([\s\S]*?)^ *```$/gm)]
    .filter(([, language]) => !NOT_CODE.includes(language!))
    .map(([, language, block]) => {
      const code = language === 'diff' ? applyDiff(block!) : block!
      return { page, code, path: /^(?:\/\/|<!--) (\S+\.(?:ts|vue))(?: -->)?\n/.exec(code)?.[1] }
    })
}

/** What an example prints when it runs. */
export const markOf = (path: string) => `ran example ${path};`

function addMark(path: string, code: string) {
  const mark = `console.info(${JSON.stringify(markOf(path))})\n`
  if (!path.endsWith('.vue')) return code + mark
  return code.includes('</script>') ? code.replace('</script>', `${mark}</script>`) : `<script setup lang="ts">\n${mark}</script>\n${code}`
}

/** The examples as files that print their mark. */
export function filesOf(examples: Example[]) {
  return Object.fromEntries(examples.map(({ path, code }) => [path!, addMark(path!, code)]))
}

/** The paths of the examples whose mark is not in the output. */
export function notRun(examples: Example[], output: string) {
  return examples.map(({ path }) => path!).filter(path => !output.includes(markOf(path)))
}
