// The README's app, installed from the tarball with no options, and a loader that awaits before it fetches.
import { examplesOf } from '../test/support/examples.ts'
import { exits, getAs, inParallel } from '../test/support/fixture.ts'
import { nuxt, serveBuild } from '../test/support/nuxt.ts'
import {
  appFiles, makeTempDir, npmInstall, packTarball, removeDir, sameVersion, writeFiles,
} from '../test/support/package.ts'

const additions = {
  'server/api/me.ts': 'export default defineEventHandler(event => getCookie(event, \'user\'))',
  'app/utils/pause.ts': `
    let shared
    export const pause = ms => new Promise(resolve => setTimeout(resolve, ms))
    export async function sharedPause(depth) {
      await (depth ? sharedPause(depth - 1) : shared ??= pause(5).then(() => shared = undefined))
    }`,
  'app/middleware/awaits-twice.global.ts': `
    export default defineNuxtRouteMiddleware(async () => {
      await pause(1)
      await pause(2)
    })`,
  'app/cache-stores/me.ts': `
    export const useMe = defineDataStore(async (depth, { signal }) => {
      const fetchAsVisitor = useRequestFetch()
      await (depth < 8 ? sharedPause(depth) : pause(1))
      return fetchAsVisitor('/api/me', { signal })
    })
    export const myName = computed(() => useMe().get(Number(useRoute().query.depth)).data)`,
  'app/app.vue': `
    <script setup>
    const { exit, depth } = useRoute().query
    const loading = useMe().load(Number(depth))
    await Promise.all([sharedPause(0), loading])
    const me = await loading
    if (exit === 'abort') await pause(150)
    if (exit === 'error') throw createError({ statusCode: 500, message: me.data })
    if (exit === 'missing') throw createError({ statusCode: 404, message: me.data })
    if (exit === 'redirect') await navigateTo('/elsewhere', { external: true })
    </script>
    <template><main>{{ me.data }}</main><p>{{ myName }}</p><ReadmeApp /></template>`,
}

const kinds = ['ok', 'error', 'ok', 'missing', 'ok', 'redirect', 'abort'] as const

async function buildReadmeApp(root: string) {
  const examples = examplesOf('README.md').map(({ path, code }) => [path, code])
  const { 'app/app.vue': page, ...files } = Object.fromEntries(examples)
  await writeFiles(root, { ...appFiles, ...files, 'app/components/ReadmeApp.vue': page, ...additions })
  await npmInstall(root, [await packTarball(root), await sameVersion('nuxt')])
  await nuxt(root, ['build'])
}

async function load(url: string, requests: number, atATime: number) {
  const counts = { leaks: 0, unexpected: 0 }
  await inParallel(requests, atATime, async (index) => {
    const [user, kind] = [`user-${index}`, kinds[index % kinds.length]!]
    const signal = kind === 'abort' ? AbortSignal.timeout(75) : undefined
    const page = await getAs(user, `${url}/?exit=${kind}&depth=${index % 9}`, { signal }).catch((error) => {
      if (!signal?.aborted) throw error
    })
    if (page?.foreign) counts.leaks++
    const isWhole = page?.main === user && page.html.includes('User 40, one of 40')
    if (page?.status !== exits[kind] || (kind === 'ok' && !isWhole)) counts.unexpected++
  })
  return counts
}

/** Counts the pages that held another user's value, and the responses that were not the planned ones. */
export async function soakReadmeApp(requests: number, atATime: number) {
  const root = await makeTempDir()
  try {
    await buildReadmeApp(root)
    const server = await serveBuild(`${root}/.output`)
    return await load(server.url, requests, atATime).finally(server.stop)
  }
  finally {
    await removeDir(root)
  }
}
