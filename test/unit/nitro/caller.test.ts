// @vitest-environment node
// The rule of src/runtime/server/caller.ts, as entries, batches and Nuxt's files meet it.
import * as plainPinia from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { createSSRApp, inject, nextTick, queuePostFlushCb, ref, watch, watchEffect, withAsyncContext } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { getRequests } from '../../../src/runtime/core/current-registry.ts'
import { defineDataStore, inBatches } from '../../../src/runtime/index.ts'
import * as forNuxt from '../../../src/runtime/nuxt/own-component.ts'
import { isForeign } from '../../../src/runtime/server/caller.ts'
import { takeWarnings } from '../../support/console.ts'
import { defineStore, openRequest, openTwo, ownerName, setActivePinia, useOwner, useUser } from '../../support/open-requests.ts'
import { startServer } from '../../support/requests.ts'

const useAsker = defineStore('asker', {
  actions: {
    ask: ownerName,
    askPinia: () => useUser().name,
    async askLate() {
      await Promise.resolve()
      return [ownerName(), useUser().name]
    },
  },
})

describe('code that another request\'s queue runs', () => {
  it('gets the entries of the app whose runWithContext it is in, after an await too', async () => {
    const [ada, bob] = openTwo()
    const ask = async () => [ownerName(), await Promise.resolve().then(ownerName)]
    expect(await bob.run(() => ada.app.runWithContext(ask))).toEqual(['Ada', 'Ada'])
    expect(bob.run(ownerName)).toBe('Bob')
  })

  it('can use its handle inside runWithContext, and only there', () => {
    const [ada, bob] = openTwo()
    const handle = ada.run(useOwner)
    expect(bob.run(() => ada.app.runWithContext(() => handle.get(1).name))).toBe('Ada')
    expect(() => bob.run(() => handle.get(1))).toThrow('foreign-request')
  })

  it('gets the entries and the Pinia of the action that it is in, after an await too', async () => {
    const [ada, bob] = openTwo()
    const asker = ada.run(useAsker)
    expect(bob.run(asker.ask)).toBe('Ada')
    expect(await bob.run(asker.askLate)).toEqual(['Ada', 'Ada'])
  })

  it('follows the innermost of an action and runWithContext', () => {
    const [ada, bob] = openTwo()
    const { ask, askPinia } = ada.run(useAsker)
    expect(bob.app.runWithContext(() => [ask(), askPinia()])).toEqual(['Ada', 'Ada'])
  })

  it('gets no entry in an action whose request has ended, and keeps that store\'s Pinia', async () => {
    const [ada, bob] = openTwo()
    const { ask, askPinia } = ada.run(useAsker)
    await ada.end()
    expect(() => bob.run(ask)).toThrow('no-request')
    expect(bob.app.runWithContext(askPinia)).toBe('Ada')
  })

  it.each([
    ['context', context => context],
    ['signal', ({ signal }) => ({ signal })],
  ])('joins the batch of the request whose %s it passes on', async (_what, passOn) => {
    const [ada, bob] = openTwo()
    const batched = inBatches(ids => ids.map(id => ({ id, name: ownerName() })))
    const queue = []
    const useQueued = defineDataStore((id, context) => new Promise((resolve) => {
      queue.push(() => resolve(batched(id, passOn(context))))
    }))
    const loading = [ada, bob].map(({ run }) => run(async () => (await useQueued().load(1)).data.name))
    bob.run(() => queue.forEach(job => job()))
    expect(await Promise.all(loading)).toEqual(['Ada', 'Bob'])
  })
})

describe('what Nuxt\'s files see of the current component', () => {
  const look = () => [!!forNuxt.getCurrentInstance(), forNuxt.hasInjectionContext(), forNuxt.inject('name', 'none')]

  it('is the component, in its own request', async () => {
    const [ada] = openTwo()
    expect(await ada.underComponent(() => ada.run(look))).toEqual([true, true, 'Ada'])
  })

  it('is nothing in another request', async () => {
    const [ada, bob] = openTwo()
    const seen = await ada.underComponent(() => bob.run(() => [...look(), inject('name')]))
    expect(seen.slice(0, 2)).toEqual([false, false])
    // Only Vue's own `inject` gives the other request's value.
    expect(seen.slice(2)).toEqual([undefined, 'Ada'])
    takeWarnings().forEach(warning => expect(warning).toContain('inject() can only be used inside setup()'))
  })

  it('is the app of runWithContext, under another request\'s component', async () => {
    const [ada, bob] = openTwo()
    expect(await ada.underComponent(() => bob.app.runWithContext(look))).toEqual([false, true, 'Bob'])
  })

  it('is the component of an app that is no request\'s', async () => {
    const [ada] = openTwo()
    const mail = createSSRApp({ setup: (_props, _context, seen = look()) => () => seen.join() }).provide('name', 'Mail')
    expect(await ada.run(() => renderToString(mail))).toBe('true,true,Mail')
  })
})

describe('a queued watcher', () => {
  /** Whether a watcher that `create` makes, and that `flusher` triggers, may use what is the flusher's. */
  async function mayUse(create, flusher) {
    const source = ref(0)
    let isAllowed
    create(() => watch(source, () => isAllowed = !isForeign(flusher.request)))
    flusher.run(() => source.value++)
    await nextTick()
    return isAllowed
  }

  it('may use the flushing request\'s app only if it is in that app\'s scope', async () => {
    const [ada, bob] = openTwo()
    const inScopeOfAda = fn => ada.registry.appScope.run(fn)
    expect([await mayUse(inScopeOfAda, ada), await mayUse(inScopeOfAda, bob)]).toEqual([true, false])
  })

  it('may use it if it is in a store of that request\'s Pinia', async () => {
    const [ada, bob] = openTwo()
    const inStoreOfAda = id => fn => ada.run(defineStore(id, () => ({ stop: fn() })))
    expect([await mayUse(inStoreOfAda('a'), ada), await mayUse(inStoreOfAda('b'), bob)]).toEqual([true, false])
  })

  it('may use it from no scope only while that request is alone', async () => {
    const [ada, bob] = openTwo()
    expect(await mayUse(fn => fn(), ada)).toBe(false)
    await bob.end()
    expect(await mayUse(fn => fn(), ada)).toBe(true)
  })

  it('is its maker\'s in its first run, with no scope and a flush pending', () => {
    const [ada] = openTwo()
    const seen = []
    queuePostFlushCb(() => {})
    ada.run(() => watchEffect(() => seen.push(ownerName()))())
    ada.run(() => watch(ref(), () => seen.push(ownerName()), { immediate: true })())
    expect(seen).toEqual(['Ada', 'Ada'])
  })

  it('is nobody\'s in the first run of a watcher that a queued watcher makes', async () => {
    const [ada] = openTwo()
    const source = ref(0)
    let isRefused
    watch(source, () => watchEffect(() => isRefused = isForeign(ada.request))())
    ada.run(() => source.value++)
    await nextTick()
    expect(isRefused).toBe(true)
  })
})

it('keeps a Pinia its request\'s after an app of the user\'s has installed it too', async () => {
  const [ada, bob] = openTwo()
  const asker = ada.run(() => {
    const pinia = setActivePinia(ada.app.config.globalProperties.$pinia)
    createSSRApp({}).use(pinia)
    return useAsker()
  })
  expect(await bob.run(() => asker.askLate())).toEqual(['Ada', 'Ada'])
})

it('refuses a Pinia whose stores do not say whose they are', async () => {
  vi.resetModules()
  const { wrapPinia } = await import('../../../src/runtime/nuxt/wrap-pinia.ts')
  const changed = wrapPinia({ ...plainPinia, defineStore: () => () => ({}) })
  expect(changed.defineStore('any', {})).toThrow(/unsupported-pinia.*store\._p.*isolatePinia: false/)
})

describe('a template that renders while another request\'s component is left current', () => {
  async function inTemplateOf(server, other, read) {
    const [, restore] = await other.underComponent(() => withAsyncContext(() => {}))
    // What the other request's setup does when it resumes after an await.
    return (await server.render(() => () => (restore(), String(read())))).text
  }

  it('is still the component that Nuxt\'s files see', async () => {
    const server = startServer()
    const isOwn = () => forNuxt.getCurrentInstance()?.appContext.app === getRequests().current().app
    expect(await inTemplateOf(server, openRequest(server, 'Ada'), isOwn)).toBe('true')
  })

  it('is still noticed when it shows a load that is pending', async () => {
    const server = startServer()
    const use = defineDataStore(() => new Promise(() => {}))
    expect(await inTemplateOf(server, openRequest(server, 'Ada'), () => use().get(1).status)).toBe('pending')
    expect(takeWarnings()).toEqual([expect.stringContaining('still-loading')])
  })

  it('is still refused an entry of another request', async () => {
    const server = startServer()
    const ada = openRequest(server, 'Ada')
    const kept = ada.run(() => useOwner().get(1))
    function read() {
      expect(() => kept.name).toThrow('foreign-request')
      return 'refused'
    }
    expect(await inTemplateOf(server, ada, read)).toBe('refused')
  })
})
