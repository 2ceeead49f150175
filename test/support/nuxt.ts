import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { projectRoot, run, serve } from './processes.ts'
import type { RunOptions } from './processes.ts'

/** The Nuxt that the app installed, or else the project's. */
function nuxtBin(root: string) {
  const own = join(root, 'node_modules/nuxt/bin/nuxt.mjs')
  return existsSync(own) ? own : join(projectRoot, 'node_modules/nuxt/bin/nuxt.mjs')
}

/** Runs a Nuxt command, such as `build`, in the app. Returns its output. */
export function nuxt(root: string, args: string[], env?: RunOptions['env']) {
  return run(process.execPath, [nuxtBin(root), ...args], { cwd: root, env })
}

/** Serves the output of `nuxt build`. */
export function serveBuild(outputDir: string, env?: RunOptions['env']) {
  return serve(process.execPath, () => ['--expose-gc', join(outputDir, 'server/index.mjs')], { env: { NODE_ENV: 'production', ...env } })
}

export function serveDev(root: string, env?: RunOptions['env']) {
  const NODE_OPTIONS = `--import=${new URL('keep-connections.mjs', import.meta.url)} ${env?.NODE_OPTIONS ?? ''}`
  const args = (port: number) => [nuxtBin(root), 'dev', '--port', String(port), '--host', '127.0.0.1']
  return serve(process.execPath, args, { cwd: root, env: { ...env, NODE_OPTIONS }, readyPath: '/' })
}
