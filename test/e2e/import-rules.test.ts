import { ESLint } from 'eslint'
import { expect, it } from 'vitest'
import { projectRoot } from '../support/processes.ts'

const eslint = new ESLint({ cwd: projectRoot })

it.each([
  ['cache/cache.ts', '../loads/request', ['no-restricted-imports']],
  ['loads/start.ts', '../writes/write', ['no-restricted-imports']],
  ['writes/write.ts', '../lists/list', ['no-restricted-imports']],
  ['cache/state.ts', './cache', ['local/no-import-circle']],
  ['lists/list.ts', './reload', ['local/no-import-circle']],
  ['lists/list.ts', './pages', []],
  ['lists/list.ts', '../cache/state', []],
])('lints a type import in %s from %s with %j', async (file, source, rules) => {
  const code = `import type { Thing } from '${source}'\n\nexport type Things = Thing[]\n`
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/runtime/${file}` })
  expect(messages.map(message => message.ruleId)).toEqual(rules)
})
