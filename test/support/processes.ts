import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'
import { setTimeout as sleep } from 'node:timers/promises'

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url)).replace(/\/$/, '')

export interface RunOptions {
  cwd?: string
  env?: Record<string, string>
}

function start(command: string, args: string[], { cwd = projectRoot, env }: RunOptions) {
  // Without the test runner's variables, Nuxt builds what a user gets.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(?:VITEST|TEST$|NODE_ENV$|MODE$|DEV$|PROD$|SSR$|BASE_URL$|npm_(?:package|lifecycle))/.test(name),
  )
  const child = spawn(command, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), NUXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: true,
  })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', chunk => output += chunk)
  return { child, log: () => output, closed: once(child, 'close') }
}

/** Runs a command to its end and returns what it printed. Throws, with that output, when it fails. */
export async function run(command: string, args: string[], options: RunOptions = {}) {
  const { log, closed } = start(command, args, options)
  const [code] = await closed
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${code}:\n${log()}`)
  return log()
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await new Promise(resolve => server.close(resolve))
  return port
}

export interface RunningServer {
  url: string
  /** What the server has printed so far. */
  log: () => string
  stop: () => Promise<void>
}

/** Starts a server on a free loopback port, and waits until `readyPath` answers. */
export async function serve(command: string, args: (port: number) => string[], options: RunOptions & { readyPath?: string } = {}): Promise<RunningServer> {
  const port = await freePort()
  const url = `http://127.0.0.1:${port}`
  const { child, log, closed } = start(command, args(port), { ...options, env: { PORT: String(port), HOST: '127.0.0.1', ...options.env } })
  async function stop() {
    // The whole group, as a dev server or a cluster has children.
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, 'SIGKILL')
    await closed
  }

  for (const deadline = Date.now() + 180_000; Date.now() < deadline && child.exitCode === null; await sleep(100)) {
    const response = await fetch(url + (options.readyPath ?? '/favicon.ico'), { signal: AbortSignal.timeout(120_000) }).catch(() => undefined)
    await response?.arrayBuffer()
    if (response && response.status !== 503) return { url, log, stop }
  }
  await stop()
  throw new Error(`The server did not start:\n${log()}`)
}
