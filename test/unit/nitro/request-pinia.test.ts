// @vitest-environment node
import * as plainPinia from 'pinia'
import { afterEach, beforeEach, describe, expect, it } from 'vitest'
import { createSSRApp, nextTick, ref, watch } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { REQUESTS } from '../../../src/runtime/core/current-registry.ts'
import { wrapPinia } from '../../../src/runtime/nuxt/wrap-pinia.ts'
import { installRequests } from '../../../src/runtime/server/async-context.ts'
import { bindApp } from '../../../src/runtime/server/caller.ts'
import { OpenRequest } from '../../../src/runtime/server/open-request.ts'
import { takeWarnings } from '../../support/console.ts'

const { createPinia, defineStore, getActivePinia, setActivePinia } = wrapPinia(plainPinia)

const useUser = defineStore('user', { state: () => ({ name: 'nobody' }) })
const userName = () => useUser().name
const useOptionAsker = defineStore('option-asker', { getters: { name: userName }, actions: { ask: userName } })
const useSetupAsker = defineStore('setup-asker', ({ action }) => ({ ask: userName, inner: { ask: action(userName) } }))

const PINIAS_OWN_WARNING = expect.stringContaining('Pinia instance not found in context')

const open = new Set<OpenRequest>()

/** A request that stays open until `end`. With a name it has a Pinia, whose user has that name. */
function startRequest(name?: string) {
  const requests = installRequests()
  const request = new OpenRequest(requests, { feedsCache: () => false, onDisconnect() {} }, {})
  const run = <T>(fn: () => T) => requests.run(request, fn)
  let inSetup = () => {}
  const app = createSSRApp({ setup() {
    inSetup()
    return () => null
  } })
  request.registry = { app }
  bindApp(requests, request, app)
  requests.rendering.set(request, Date.now())
  request.hold()
  open.add(request)

  const pinia = createPinia()
  if (name) {
    app.use(pinia)
    run(() => useUser(pinia).name = name)
  }

  function end() {
    open.delete(request)
    requests.rendering.delete(request)
    request.release()
    request.registry = undefined
  }

  /** Calls `fn` while this request's component is current, in the caller's async context. */
  async function underComponent<T>(fn: () => T) {
    let result: T
    inSetup = () => result = fn()
    await renderToString(app)
    return result!
  }
  return { app, pinia, run, end, underComponent }
}

function piniaWithUser(name: string) {
  const pinia = createPinia()
  plainPinia.defineStore('user', { state: () => ({ name }) })(pinia)
  return pinia
}

function answerOrCode(ask: () => unknown) {
  try {
    return ask()
  }
  catch (error) {
    return error.code
  }
}

let ada: ReturnType<typeof startRequest>
let bob: typeof ada

// Pinia's active instance is Bob's.
beforeEach(() => {
  ada = startRequest('Ada')
  bob = startRequest('Bob')
})

afterEach(() => {
  for (const request of open) request.release()
  open.clear()
  Reflect.deleteProperty(globalThis, REQUESTS)
})

describe('a call that names no Pinia', () => {
  it('gets the store of its request', () => {
    expect(ada.run(userName)).toBe('Ada')
  })

  it('gets its request\'s Pinia from getActivePinia', () => {
    expect(ada.run(getActivePinia)).toBe(ada.pinia)
  })

  it('ignores a component that another request left current', async () => {
    expect(await bob.underComponent(() => ada.run(userName))).toBe('Ada')
  })

  it('is refused before its request has a Pinia', () => {
    expect(() => startRequest().run(userName)).toThrow('foreign-pinia')
    expect(takeWarnings()).toEqual([PINIAS_OWN_WARNING])
  })

  it('is refused after its request has ended', () => {
    ada.end()
    expect(() => ada.run(userName)).toThrow('foreign-pinia')
    expect(takeWarnings()).toEqual([PINIAS_OWN_WARNING])
  })

  it('is refused right after a call that named another request\'s Pinia', () => {
    ada.run(() => useUser(bob.pinia))
    expect(() => ada.run(userName)).toThrow('foreign-pinia')
  })

  it('gets the store of its request again a turn after such a call', async () => {
    ada.run(() => useUser(bob.pinia))
    await Promise.resolve()
    expect(ada.run(userName)).toBe('Ada')
  })
})

describe('a call that Pinia alone gets right', () => {
  it('follows its argument', () => {
    expect(bob.run(() => useUser(ada.pinia).name)).toBe('Ada')
  })

  it('follows runWithContext', () => {
    expect(bob.run(() => ada.app.runWithContext(userName))).toBe('Ada')
  })

  it('follows runWithContext under a component that another request left current', async () => {
    expect(await startRequest('Cy').underComponent(() => bob.run(() => ada.app.runWithContext(userName)))).toBe('Ada')
  })

  it('follows the Pinia of a Vue app that is no request\'s', async () => {
    const email = createSSRApp({ setup: () => ({ name: userName() }), template: '<p>{{ name }}</p>' }).use(piniaWithUser('Mailer'))
    expect(await ada.run(() => renderToString(email))).toBe('<p>Mailer</p>')
  })

  it('follows setActivePinia with a Pinia of the caller\'s own', () => {
    const pinia = piniaWithUser('Scratch')
    ada.run(() => setActivePinia(pinia))
    expect(ada.run(userName)).toBe('Scratch')
  })

  it('follows the active Pinia outside a request', () => {
    setActivePinia(piniaWithUser('Script'))
    expect(userName()).toBe('Script')
  })

  it.each([
    ['an option store\'s action', pinia => useOptionAsker(pinia).ask],
    ['a setup store\'s action', pinia => useSetupAsker(pinia).ask],
    ['an action from the action helper', pinia => useSetupAsker(pinia).inner.ask],
    ['a getter', pinia => Reflect.get.bind(undefined, useOptionAsker(pinia), 'name')],
  ])('follows the store of %s that another request calls', (_what, take) => {
    expect(bob.run(ada.run(() => take(ada.pinia)))).toBe('Ada')
  })
})

it('gives an action the Pinia of its store under another request\'s component and async context', async () => {
  const { ask } = ada.run(useOptionAsker)
  expect(await bob.underComponent(() => bob.run(ask))).toBe('Ada')
})

it('keeps the id on the function that defineStore returns', () => {
  expect(useUser.$id).toBe('user')
})

describe('a call in a queued watcher', () => {
  /** Runs `ask` in a watcher that Ada's request queues. Returns its result, or its error's code. */
  async function inWatcher(ask: () => unknown) {
    const source = ref(0)
    let answer
    watch(source, () => answer = answerOrCode(ask))
    ada.run(() => source.value++)
    await nextTick()
    return answer
  }

  it('is refused while requests overlap', async () => {
    expect(await inWatcher(userName)).toBe('pinia-in-watcher')
  })

  it('is refused while a component is left current', async () => {
    expect(await inWatcher(() => ada.underComponent(() => answerOrCode(userName)))).toBe('pinia-in-watcher')
  })

  it('follows runWithContext', async () => {
    expect(await inWatcher(() => bob.app.runWithContext(userName))).toBe('Bob')
  })

  it('works while its request is alone, and warns once', async () => {
    bob.end()
    expect(await inWatcher(userName)).toBe('Ada')
    await inWatcher(userName)
    expect(takeWarnings()).toEqual([expect.stringContaining('pinia-in-watcher')])
  })
})
