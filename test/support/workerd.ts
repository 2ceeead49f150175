import { readdir, writeFile } from 'node:fs/promises'
import { buildFixture } from './fixture.ts'
import { projectRoot, serve } from './processes.ts'

// Stands for Cloudflare's assets binding. A directory service sends no content types.
const assets = `export default { async fetch(request, env) {
  const response = await env.FILES.fetch(request)
  const type = { js: 'text/javascript', json: 'application/json', css: 'text/css' }[new URL(request.url).pathname.split('.').pop()]
  return new Response(response.body, { status: response.status, headers: { 'content-type': type ?? 'application/octet-stream' } })
} }`

/** Serves a `cloudflare_module` build in workerd, with no way out to the network. */
export async function serveWorker(outputDir: string, { compatibilityDate, flags }: { compatibilityDate: string, flags: string[] }) {
  const files = (await readdir(`${outputDir}/server`, { recursive: true })).filter(file => file.endsWith('.mjs') && file !== 'index.mjs')
  const modules = ['index.mjs', ...files].map(file => `(name = "${file}", esModule = embed "server/${file}")`)
  await writeFile(`${outputDir}/config.capnp`, `
using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "app", worker = (
      modules = [${modules.join(',\n')}],
      compatibilityDate = "${compatibilityDate}",
      compatibilityFlags = ${JSON.stringify(flags)},
      bindings = [(name = "ASSETS", service = "assets")],
    )),
    (name = "assets", worker = (
      modules = [(name = "assets.mjs", esModule = ${JSON.stringify(assets)})],
      compatibilityDate = "${compatibilityDate}",
      bindings = [(name = "FILES", service = "files")],
    )),
    (name = "files", disk = "public"),
    (name = "internet", network = (allow = [])),
  ],
  sockets = [(name = "http", service = "app")],
);`)
  return serve(
    `${projectRoot}/node_modules/.bin/workerd`,
    port => ['serve', 'config.capnp', '--socket-addr', `http=127.0.0.1:${port}`],
    { cwd: outputDir, readyPath: '/api/stats' },
  )
}

/** Later dates turn Node compatibility on by themselves. */
export const EARLY_DATE = '2025-07-15'

export function buildWorker(target: string, nodeCompat: boolean, experimental = {}) {
  return buildFixture(target, { experimental, nitro: { preset: 'cloudflare_module', cloudflare: { nodeCompat } } })
}

/** Builds and serves the fixture with Node compatibility. */
export async function startWorker(target: string, experimental = {}) {
  return serveWorker(await buildWorker(target, true, experimental), { compatibilityDate: EARLY_DATE, flags: ['nodejs_compat'] })
}
