// @vitest-environment node
import { expect, it } from 'vitest'
import { effectScope, queuePostFlushCb, ref, watch, watchEffect, withAsyncContext } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { defineCacheStore } from '../../../src/runtime/index.ts'
import { startServer } from '../../support/requests.ts'

const useOwner = defineCacheStore(() => ({ name: ref('') }))

it('refuses a store to a queued watcher while the request that started the flush has a component left current', async () => {
  const { request } = startServer()
  const signal = ref(0)
  const answer = Promise.withResolvers()
  const bob = request(() => {
    watch(signal, () => answer.resolve((async () => useOwner().get(1).name)().catch(error => error.code)))
    return answer.promise
  })
  async function setup() {
    useOwner().get(1).name = 'Ada'
    // What `await` compiles to in <script setup>.
    const [waiting, restore] = withAsyncContext(() => Promise.resolve())
    await waiting
    signal.value++
    restore()
    return () => null
  }
  await request(({ app }) => renderToString(app), { setup })
  expect(await bob).toBe('server-watcher')
})

it('refuses a store to a queued watcher while a scope is left current', async () => {
  const signal = ref(0)
  const code = await startServer().request(() => new Promise((resolve) => {
    watch(signal, () => resolve(effectScope().run(async () => useOwner())!.catch(error => error.code)))
    signal.value++
  }))
  expect(code).toBe('server-watcher')
})

it('gives a store to the first run of a watcher while a flush is pending', async () => {
  const useGreeting = defineCacheStore(() => ({ text: `Hello ${useOwner().get(1).name}` }))
  const { text } = await startServer().render(() => {
    let greeting
    useOwner().get(1).name = 'Ada'
    queuePostFlushCb(() => {})
    watchEffect(() => greeting = useGreeting().get(1).text)
    return () => greeting
  })
  expect(text).toBe('Hello Ada')
})
