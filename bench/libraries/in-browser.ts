// Runs a script with one library's adapter in Chromium: a production bundle in a plain Vue app.
import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Browser } from 'playwright-core'
import { launchBrowser } from '../../test/support/browser.ts'
import { projectRoot } from '../../test/support/processes.ts'
import { bundle } from '../bundle.ts'
import { profileTab } from '../profile.ts'
import { contenders, racers } from './contenders.ts'

const PAGE = '<!doctype html><link rel="icon" href="data:,">'
  + '<script type="importmap">{ "imports": { "vue": "/vue.js" } }</script><body>'

/** A page that is isolated in this way gets a finer clock. */
const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' }

/** It is not minified, so that a profile has names. */
function bundleScript(script: string, name: string) {
  const { library, adapter } = contenders[name]!
  return bundle(`
    ${adapter ? `import { ${adapter} as list } from './bench/libraries/adapters/${library}.ts'` : 'let list'}
    ${racers.includes(name) ? `import board from './bench/libraries/boards/${name}.ts'` : 'let board'}
    import script from './${script}'
    export default () => script({ list, board })
  `, 'client', false)
}

async function serveScripts(script: string, names: string[]) {
  const vue = await readFile(`${projectRoot}/node_modules/vue/dist/vue.runtime.esm-browser.prod.js`, 'utf8')
  const scripts = new Map([['/vue.js', vue]])
  for (const name of names) scripts.set(`/${name}.js`, await bundleScript(script, name))
  const server = createServer((request, response) => {
    const code = scripts.get(request.url!)
    response.writeHead(200, { ...ISOLATED, 'content-type': code ? 'text/javascript' : 'text/html' }).end(code ?? PAGE)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, stop: () => server.close() }
}

/** A new context has a renderer process of its own. Any warning or uncaught error throws. */
async function runInNewTab<Result>(browser: Browser, url: string, name: string, profileName?: string) {
  const context = await browser.newContext()
  try {
    const page = await context.newPage()
    const problems: string[] = []
    page.on('console', message => ['warning', 'error'].includes(message.type()) && problems.push(message.text()))
    page.on('pageerror', error => problems.push(String(error)))
    await page.exposeFunction('collectGarbage', () => page.requestGC())
    await page.goto(url)
    const run = (): Promise<Result> => page.evaluate(`import('/${name}.js').then(script => script.default())`)
    const result = await (profileName ? profileTab(page, profileName, run) : run())
    if (problems.length) throw new Error(`${name}:\n${problems.join('\n')}`)
    return result
  }
  finally {
    await context.close()
  }
}

export type RunScript = <Result>(name: string, options?: { profile?: boolean }) => Promise<Result>

/**
 * `script` is a file, from the project's root, whose default export takes a contender's adapters.
 * `measure` gets a function that runs it for one of the contenders, and gives what it returns.
 */
export async function withScript<T>(script: string, names: string[], measure: (run: RunScript) => Promise<T>) {
  const server = await serveScripts(script, names)
  let browser: Browser | undefined
  try {
    browser = await launchBrowser()
    return await measure((name, { profile = false } = {}) => runInNewTab(browser!, server.url, name, profile ? `${script} ${name}` : undefined))
  }
  finally {
    await browser?.close()
    server.stop()
  }
}
